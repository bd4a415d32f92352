import { FRAMEWORKS } from '../frameworks/index.js';
import { disableContexts } from '../owners/context.js';
import type { Tap } from '../owners/runner.js';
import { activeFile, flushTaps, state } from '../owners/state.js';
import { emitsUnhandled, nodeConsole, realProcess } from '../platform/node.js';
import { writeToStderr } from '../routing/output.js';
import { awaitsRelease, release } from '../routing/release.js';
import { tapConsole } from './console/methods.js';
import { tapNodeConsole } from './console/writes.js';
import { tapAssertions } from './helpers/announcements.js';
import { intercept, tapEmit } from './helpers/emit.js';
import { tapLacking } from './lacking.js';
import { tapStreams } from './streams.js';
import { cancelMarker } from './unhandled/marker.js';
import { interceptUnhandled } from './unhandled/process.js';
import { tapPromises } from './unhandled/promises.js';
import { tapWindow } from './unhandled/window.js';
import { tapDepd } from './warnings/depd.js';
import { tapDeprecate } from './warnings/deprecate.js';
import { tapWarnings } from './warnings/emit-warning.js';

/** Installs the channels while a `setup` is in force or a scope is open, fits them to what is wanted, or removes them. */
export function syncChannels(): void {
  if (activeFile() || state.scopes.length > 0) {
    state.taps ??= installTaps();
    for (const tap of state.taps) tap.update?.();
    return;
  }
  for (const tap of state.taps?.reverse() ?? []) tap.remove?.();
  state.taps = undefined;
  cancelMarker();
  if (!state.file) disableContexts();
}

/** From here on, the test file's faults are held until their test ends, since an assertion may claim them. */
export function markLogLoaded(): void {
  if (state.logLoaded) return;
  state.logLoaded = true;
  if (state.file) syncChannels();
}

/** Under Jest the taps are installed by an early session, and stay for the file's own. */
const loadedPackage = (...names: string[]): unknown => state.file?.runner.loadedPackage?.(...names);

function installTaps(): Tap[] {
  const { arrivals, tap } = state.file?.runner ?? {};
  if (arrivals) return tap ? [tap()] : [];
  return [
    tapConsole(),
    nodeConsole && tapNodeConsole(nodeConsole),
    ...(realProcess ? tapProcess(realProcess) : []),
    tapWindow(),
    tapPromises(),
    tapAssertions(),
    ...FRAMEWORKS.map(({ follow }) => follow?.({ loadedPackage })),
    tap?.(),
  ].filter((each) => each !== undefined);
}

function tapProcess(real: NodeJS.Process): Tap[] {
  if (emitsUnhandled) interceptUnhandled(real);
  intercept('exit', (_, pass) => {
    releaseAtExit();
    return pass();
  });
  return [tapEmit(real), tapWarnings(real), tapDeprecate(), tapDepd(), tapStreams(), tapLacking()];
}

/** The console may be buffered, or may write through another process, so what is still held goes straight to stderr. */
function releaseAtExit(): void {
  flushTaps();
  const owners = state.file ? [state.file.owner, ...state.file.running] : [];
  const held = [...owners.map(({ charged }) => charged), ...state.scopes.map(({ contents }) => contents.faults)]
    .flat()
    .filter(awaitsRelease);
  if (held.length > 0) release(held, { write: writeToStderr });
}
