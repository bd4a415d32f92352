import type { Level } from '../fault/types.js';
import { realProcess } from '../platform/node.js';
import { tapConsole } from './console.js';
import { tapDepd } from './depd.js';
import { Echoes } from './echoes.js';
import { tapEmit } from './emit.js';
import type { BlindSpot, Sink, Tap } from './types.js';
import { interceptUnhandled } from './unhandled.js';
import { tapWarnings } from './warnings.js';
import { tapWindow } from './window.js';

export interface Channels extends Required<Tap> {
  readonly notices: boolean;
  print(level: Level, text: string): void;
}

export function installChannels(sink: Sink, notices: boolean): Channels {
  const echoes = new Echoes();
  const consoleTap = tapConsole(sink, echoes, notices);
  const taps = [
    consoleTap,
    ...(realProcess ? tapProcess(sink, echoes, realProcess) : []),
    tapWindow(sink, echoes),
    sink.runner.extraTap?.(sink, echoes),
  ].filter((tap) => tap !== undefined);

  return {
    notices,
    print: consoleTap.print,
    blindSpots: (): BlindSpot[] => taps.flatMap((tap) => tap.blindSpots?.() ?? []),
    repair() {
      for (const tap of taps) tap.repair?.();
    },
    remove() {
      for (const tap of [...taps].reverse()) tap.remove();
    },
  };
}

function tapProcess(sink: Sink, echoes: Echoes, real: NodeJS.Process): Tap[] {
  const events = tapEmit(real);
  interceptUnhandled(sink, echoes, real, events);
  return [events, tapWarnings(sink, real, events), tapDepd(sink)];
}
