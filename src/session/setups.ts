import type { TrackedFault } from '../fault/fault.js';
import type { Owner } from '../owners/owner.js';
import { DEFAULT_POLICY, type Policy } from '../policy/policy.js';

/** The calls of `setup` in one test file that were not undone. The latest is in force. */
export class Setups {
  readonly #policies: Policy[] = [];
  /** A fault that was raised under a `setup` which is undone by now keeps those options. */
  readonly #raisedUnder = new WeakMap<TrackedFault, Policy>();
  /** The policy that was last in force. It stays after its `setup` is undone, to judge the faults that are left. */
  latest: Policy = DEFAULT_POLICY;

  get current(): Policy | undefined {
    return this.#policies.at(-1);
  }

  policyFor(fault: TrackedFault): Policy {
    return this.#raisedUnder.get(fault) ?? this.latest;
  }

  /** Lays a policy beneath all others, where it is in force only while they are not. */
  addBeneath(policy: Policy): void {
    this.#policies.unshift(policy);
    this.latest = this.current ?? policy;
  }

  /** Puts a policy in force, and gives a function that undoes this. */
  add(policy: Policy, openOwners: () => Owner[]): () => void {
    const earlier = new Map(openOwners().map((owner) => [owner, owner.charged.length]));
    this.#policies.push(policy);
    this.latest = policy;
    return () => {
      const index = this.#policies.indexOf(policy);
      if (index < 0) return;
      if (policy === this.latest) {
        const since = openOwners().flatMap((owner) => owner.charged.slice(earlier.get(owner) ?? 0));
        for (const fault of since) if (!this.#raisedUnder.has(fault)) this.#raisedUnder.set(fault, policy);
      }
      this.#policies.splice(index, 1);
      this.latest = this.current ?? this.latest;
    };
  }
}
