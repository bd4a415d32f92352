import { consoleMocks } from '../channels/mocks.js';
import type { Mocked } from '../data/types.js';
import type { Owner } from '../owners/owner.js';

/** Finds the tests of a strict file that ran under a console mock which was not just their own. */
export class MockedTests {
  readonly #atStart = new WeakMap<Owner, Map<string, unknown>>();
  readonly #all = new Set<object>();
  readonly #under = new Set<object>();
  /** Those whose mock was there before they started. */
  readonly #underEarlier = new Set<object>();
  readonly #methods = new Set<string>();

  start(owner: Owner): void {
    if (owner.test) this.#all.add(owner.test.identity);
    this.#atStart.set(owner, consoleMocks());
  }

  /** A mock that was there at the start counts only if it still is, since the runner may restore it after that. */
  look(owner: Owner): void {
    const atStart = this.#atStart.get(owner);
    if (!owner.test || !atStart) return;
    for (const [key, mock] of consoleMocks()) {
      this.#under.add(owner.test.identity);
      this.#methods.add(`console.${key}`);
      if (atStart.get(key) === mock) this.#underEarlier.add(owner.test.identity);
    }
  }

  get data(): Mocked | undefined {
    const of = this.#all.size;
    const tests = of > 1 && this.#under.size === of ? of : this.#underEarlier.size;
    return tests > 0 ? { methods: [...this.#methods].sort(), tests, of } : undefined;
  }
}
