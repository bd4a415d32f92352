export default {
  test: { globals: true, setupFiles: ['expect-faults/vitest/setup'] },
};
