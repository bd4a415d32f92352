import type { TestInfo } from '@playwright/test';
import type { Visit } from './visit.js';

const FORESEEN = { message: 'This test has left faults unclaimed.' };

/**
 * A test is judged after all its fixtures, any of which may raise or claim a fault. But Playwright keeps a video only if
 * the test has failed before its context closes, and fixtures of the user's go by the same. So from then on, a test that
 * is heading for a failure looks failed.
 */
export class Forecast {
  readonly #info: TestInfo;
  readonly #visit: Visit;
  #isDue = false;
  /** Set while the test has the fixture `faults`, whose users must see it as it stands. */
  isLogInUse = false;

  constructor(info: TestInfo, visit: Visit) {
    this.#info = info;
    this.#visit = visit;
  }

  beforeClosing(): void {
    this.#isDue = true;
    this.#show();
  }

  afterClosing(): void {
    if (this.isLogInUse) this.withdraw();
  }

  afterLog(): void {
    this.isLogInUse = false;
    if (this.#isDue) this.#show();
  }

  withdraw(): void {
    const { errors } = this.#info;
    if (!errors.includes(FORESEEN)) return;
    errors.splice(errors.indexOf(FORESEEN), 1);
    if (errors.length === 0 && this.#info.status === 'failed') this.#info.status = 'passed';
  }

  #show(): void {
    const info = this.#info;
    if (info.status !== 'passed' || info.expectedStatus !== 'passed' || !this.#visit.wouldFail()) return;
    info.status = 'failed';
    info.errors.push(FORESEEN);
  }
}
