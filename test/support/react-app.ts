/** A small app with the four usual mistakes. Each `// fix` marks the line that a failure has to lead to. */
export const REACT_APP = {
  'src/List.jsx': `export function List({ items }) {
  const rows = [];
  for (const item of items) rows.push(<li>{item}</li>); // fix
  return <ul>{rows}</ul>;
}
`,
  'src/Clock.jsx': `import { useEffect, useState } from 'react';

export function Clock() {
  const [time, setTime] = useState(0);
  useEffect(() => {
    setTimeout(() => setTime(1)); // fix
  }, []);
  return <time>{time}</time>;
}
`,
  'src/Card.jsx': `export function Card() {
  return (
    <p>
      <div>text</div>{/* fix */}
    </p>
  );
}
`,
  'src/Price.jsx': `export function Price({ error }) {
  throw error ?? new Error('no price'); // fix
}
`,
  'src/Boundary.jsx': `import { Component } from 'react';

export class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = () => ({ failed: true });
  render() {
    return this.state.failed ? 'Sorry' : this.props.children;
  }
}
`,
};

export const REACT_IMPORTS = [
  "import { act, render } from '@testing-library/react';",
  "import { capture, faults } from 'expect-faults';",
  ...['List', 'Clock', 'Card', 'Price', 'Boundary'].map((name) => `import { ${name} } from './src/${name}';`),
].join(' ');

export const REACT_MISTAKES = `${REACT_IMPORTS}
test('a missing key', () => { render(<List items={['a']} />); });
test('an update outside act', async () => { render(<Clock />); await new Promise((resolve) => setTimeout(resolve, 20)); });
test('bad nesting', () => { render(<section className={globalThis.process?.env.CLASS}><Card /></section>); });
test('a crashing child', () => { render(<Boundary><Price /></Boundary>); });
`;

/** Automatic JSX, in Babel and in Vite before and after version 8. */
export function reactSettings(runner) {
  if (runner === 'vitest') return { config: { environment: 'jsdom' }, vite: { esbuild: { jsx: 'automatic' } } };
  const babel = {
    presets: ['@babel/preset-typescript', ['@babel/preset-react', { runtime: 'automatic' }]],
    plugins: ['@babel/plugin-transform-modules-commonjs'],
  };
  return { config: { testEnvironment: 'jsdom', transform: { '\\.[jt]sx?$': ['babel-jest', babel] } } };
}
