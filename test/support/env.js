/** The environment, less what the outer runner has added. */
export function cleanEnv() {
  const inherited = Object.entries(process.env).filter(
    ([key]) => !/^(VITEST|NODE_ENV$|FORCE_COLOR$|EXPECT_FAULTS|npm_)/.test(key),
  );
  return { ...Object.fromEntries(inherited), NO_COLOR: '1' };
}
