export default {
  setupFilesAfterEnv: ['expect-faults/jest/setup'],
  // The examples are written in TypeScript and ESM, which Jest has to compile.
  transform: {
    '\\.ts$': [
      'babel-jest',
      { presets: ['@babel/preset-typescript'], plugins: ['@babel/plugin-transform-modules-commonjs'] },
    ],
  },
};
