import type { TrackedFault } from '../fault/fault.js';
import { claim } from '../owners/claims.js';
import { currentCaller, currentContext } from '../owners/context.js';
import type { LogContents } from '../owners/owner.js';
import { activeFile } from '../owners/state.js';
import type { Query } from '../patterns/compile.js';
import { callersIn } from '../stacks/site.js';
import { captureTrace } from '../stacks/trace.js';

export function claimAll(faults: Iterable<TrackedFault>): void {
  for (const fault of faults) claim(fault);
}

/** Claims the past and future matches of a test. Outside tests it does so for the current block, and for its tests. */
export function allow({ owner, faults }: LogContents, given: Query): void {
  const file = activeFile();
  const call = {
    query: given,
    callers: file?.runner.reporter.willBeRead() ? callersIn(captureTrace(allow)) : '',
    isUsed: false,
  };
  if (call.callers) file?.allowCalls.push(call);
  function test(fault: TrackedFault): boolean {
    const isMatch = given.test(fault);
    call.isUsed ||= isMatch;
    return isMatch;
  }
  const query = { ...given, test };
  const block = currentContext()?.block;
  // The hook of one concurrent block may run while the only running test is another block's.
  const isForeign = block !== undefined && !currentCaller().test && !owner?.test?.blocks.includes(block);
  const watcher = { hear: query.test, allows: true, hintFor: query.hintAtFrom };
  if (!file || !owner || (owner.test && !isForeign)) {
    claimAll([...faults, ...(owner?.charged ?? [])].filter(query.test));
    owner?.watchers.add(watcher);
    return;
  }

  const [innermost, outer] = file.runner.currentBlocks();
  if (innermost) file.allowed.push({ block: innermost, watcher });
  // Inside a block, late faults are left out: each belongs to a test, which may be of another block.
  claimAll(file.owner.charged.filter((fault) => !(outer && fault.late) && query.test(fault)));
  const isInBlock = (fault: TrackedFault): boolean =>
    !outer || (!fault.late && file.runner.currentBlocks().includes(innermost as object));
  file.owner.watchers.add({ ...watcher, hear: (fault) => isInBlock(fault) && query.test(fault) });
}
