import { withFaults } from 'expect-faults/playwright/config';

export default withFaults(
  {
    testMatch: '*.pages.js',
    reporter: 'list',
    outputDir: '../../.scratch/demo',
    use: {
      baseURL: process.env.APP,
      launchOptions: { executablePath: process.env.CHROMIUM, args: ['--disable-background-networking'] },
    },
  },
  { unclaimed: 'fail' },
);
