// React apps with one mistake. `§` marks its line.

const body = ({ hooks = '', jsx }) => `{\n${hooks}\n  return (\n${jsx}\n  );\n}`;

const STYLES = {
  function: (parts) => `export default function Basket() ${body(parts)}`,
  arrow: (parts) => `const Basket = () => ${body(parts)};\nexport default Basket;`,
  memo: (parts) => `export default memo(function Basket() ${body(parts)});`,
  'forwardRef with a displayName': (parts) =>
    `const Inner = forwardRef((props, ref) => ${body(parts)});\nInner.displayName = 'Basket';\nexport default Inner;`,
  class: ({ members = '', jsx }) =>
    `export default class Basket extends Component {\n${members}\n  render() ${body({ jsx })}\n}`,
};

const inEffect = (hook, code) => ({
  hooks: `${hook}(() => {\n${code}§\n}, []);`,
  members: `componentDidMount() {\n${code}§\n}`,
  jsx: '<i />',
});
const handler = (tag, code) => ({ jsx: `<${tag} onClick={() => {\n${code}§\n}} />` });
const OLD_REF = 'void (<i ref={{ current: null }} />).ref;';

const MISTAKES = {
  'a missing key': { jsx: '<ul>\n{[1, 2].map((row) => <li>{row}</li>)}§\n</ul>' },
  'duplicate keys': { jsx: '<ul>\n{[1, 1].map((row) => <li key={row}>{row}</li>)}§\n</ul>' },
  'an unknown attribute': { jsx: '<p>\n<i fooBar="1" />§\n</p>' },
  'bad nesting': { jsx: '<ul>\n<tr />§\n</ul>' },
  'a value without a handler': { jsx: '<p>\n<input value="a" />§\n</p>' },
  'a render that throws': { jsx: '<p>\n{globalThis.missing.price}§\n</p>' },
  'flushSync in an effect': inEffect('useEffect', 'flushSync(() => {});'),
  'an old ref in a layout effect': inEffect('useLayoutEffect', OLD_REF),
  'an effect that throws': inEffect('useEffect', "throw new Error('no');"),
  'an old ref in a handler': handler('button', OLD_REF),
  'an old ref in a handler that is handed down': handler('Button', OLD_REF),
  'a handler that throws': handler('button', "throw new Error('no');"),
  'an effect or a lifecycle method that returns the wrong thing': {
    hooks: 'useEffect(() => 1, []);§',
    members: 'componentDidMount() {\nthis.forceUpdate();\n}\ngetSnapshotBeforeUpdate() {}§\ncomponentDidUpdate() {}',
    jsx: '<i />',
  },
  'an update outside act': {
    hooks: 'const [, set] = useState(0);\nuseEffect(() => void setTimeout(() => {\nset(1);§\n}), []);',
    members: 'componentDidMount() {\nsetTimeout(() => {\nthis.setState({});§\n});\n}',
    jsx: '<i />',
  },
};

const REACT = `import { Component, forwardRef, memo, useEffect, useLayoutEffect, useState } from 'react';
import { flushSync } from 'react-dom';`;
const COMMON = {
  'Card.jsx': 'export const Card = ({ children }) => <section>{children}</section>;',
  'Button.jsx': 'export const Button = ({ onClick }) => <button onClick={onClick} />;',
  'twin/Basket.jsx': 'export default function Basket() {\n  return <ul><li /></ul>;\n}',
  'Boundary.jsx': `${REACT}\nexport class Boundary extends Component {\n  state = {};\n  static getDerivedStateFromError = () => ({ failed: true });\n  render() {\n    return this.state.failed ? null : this.props.children;\n  }\n}`,
};

export function reactApp({ pick, chance }) {
  const [style, name] = [STYLES, MISTAKES].map((table) => pick(Object.keys(table)));
  const mistake = MISTAKES[name];
  const isInCard = chance(0.5);
  const alias = pick(['Basket', 'Renamed']);
  const twin = chance(0.5) ? '<Twin />' : '';
  return {
    kind: `${style}, ${name}${isInCard ? ', in Card' : ''}`,
    component: 'Basket',
    files: {
      ...COMMON,
      'Basket.jsx': `${REACT}\nimport { Button } from './Button'; import { Card } from './Card';\n${STYLES[style]({ ...mistake, jsx: isInCard ? `<Card>\n${mistake.jsx}\n</Card>` : mistake.jsx })}`,
      'App.jsx': `import ${alias} from './Basket'; import { Boundary } from './Boundary'; import Twin from './twin/Basket';\nexport const App = () => <Boundary>${twin}<${alias} />${twin}</Boundary>;`,
      'app.test.jsx': `import { act, render } from '@testing-library/react'; import { App } from './App';
        test('app', async () => { render(<App />); act(() => document.querySelector('button')?.click()); await new Promise((resolve) => setTimeout(resolve, 20)); });`,
    },
  };
}
