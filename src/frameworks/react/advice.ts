// Baselines hold messages without these, so a change here needs a new format version.

export const advice = [
  /\s*When testing, code that (causes React state updates|resolves suspended data)[\s\S]*?wrap-tests-with-act/,
  /\s*(React will try to recreate this component tree|Consider adding an error boundary) .*/,
  / Keys should be unique so that components maintain their identity.*/,
  / This is likely caused by the value changing from .*? for the lifetime of the component\./,
  / If you intentionally want it to appear in the DOM as a custom attribute.*/,
  /\s*If you want to write it to the DOM, pass a string instead[\s\S]*/,
  /\s*This will cause a hydration error\./,
  / This can happen if a SSR-ed Client Component used:[\s\S]*?before React loaded\./,
  / This will render a read-only field\. If the field should be mutable.*/,
  / To locate the bad setState\(\) call inside .*/,
  /\s*((See|Visit|Learn more at|Learn more about using refs safely here:|More info:|Read more:) )?https:\/\/(react\.dev|reactjs\.org)\/link\/[\w-]+( for (more information|details)\.| to learn more.*)?/g,
];
