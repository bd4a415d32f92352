/** The errors of hydration, which a page survives, by their numbers in React's production build. */
const NUMBERED: Record<number, RegExp> = {
  // React 18 gives this one too for a text that differs.
  418: /Hydration failed because the (?:server rendered|initial UI)|Text content does not match server-rendered/,
  421: /This Suspense boundary received an update before it finished hydrating/,
  422: /There was an error while hydrating (?:this Suspense boundary|but .* the nearest Suspense boundary)/,
  423: /There was an error while hydrating(?:\. Because the error|.* the entire root\.)/,
  425: /Text content does not match server-rendered HTML/,
};

/** The link behind such a number, with the values that it has left out. */
export const LINK = new RegExp(`(?<=Minified React error #(?:${Object.keys(NUMBERED).join('|')})); visit .*`);

/** What follows an error that a boundary has caught. In production React logs the error alone. */
const CAUGHT = /(?<=\S)\s+The above error occurred in [\s\S]*/;

export function inProduction(message: string): string[] {
  if (CAUGHT.test(message)) return [message.replace(CAUGHT, '')];
  return Object.entries(NUMBERED).flatMap(([number, wording]) => {
    const at = message.search(wording);
    return at < 0 ? [] : `${message.slice(0, at)}Minified React error #${number}`;
  });
}
