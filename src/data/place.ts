import { joinCounts } from '../baseline/sum.js';
import type { Count } from '../baseline/types.js';
import { originOf } from '../fault/origin.js';
import { trailOf } from '../fault/trail.js';
import { project, setProject } from '../platform/paths.js';
import { plainPlace } from '../stacks/place.js';
import { type Maps, stackSettings } from '../stacks/settings.js';
import { resolveTrace, type Site } from '../stacks/site.js';
import type { FaultLocation } from '../stacks/types.js';
import { kept } from '../values/values.js';
import type {
  Exemption,
  FaultData,
  FileData,
  ReportedError,
  ReportedFrame,
  SentError,
  SentFault,
  SentFile,
} from './types.js';

/**
 * Makes locations, origins and components of the stacks that a test file has sent. That takes source maps and the files
 * of packages, so it is done where the reporter runs. Data that has been through here comes back as it is.
 */
export function placed(sent: SentFile | FileData, maps: Maps | undefined = stackSettings.maps): FileData {
  if (!('wrappers' in sent)) return sent;
  const { wrappers, loaded, components = {}, faults, counts, exemptions, ...rest } = sent;
  const [outerProject, outerSettings] = [{ ...project }, { maps: undefined, ...stackSettings }];
  setProject(sent.root, sent.path, () => loaded);
  project.components = components;
  stackSettings.wrappers = wrappers.map((each) => (typeof each === 'string' ? each : new RegExp(...each)));
  stackSettings.maps = maps;
  try {
    return {
      ...rest,
      faults: faults.map(placedFault),
      counts: placedCounts(counts),
      exemptions: exemptions.map(placedExemption),
    };
  } finally {
    Object.assign(project, outerProject);
    Object.assign(stackSettings, outerSettings);
  }
}

function placedFault({ errorStack, authorStack, evidence, ...sent }: SentFault): FaultData {
  const { channel, name, code, message, deprecation } = sent;
  const site = resolveTrace({ stack: sent.stack });
  const error = errorStack === undefined ? undefined : { stack: errorStack };
  const reading = { ...evidence, ...(authorStack !== undefined && { authorTrace: { stack: authorStack } }) };
  const context = sent.context as Record<string, unknown> | undefined;
  const { component, isPointed, places } = trailOf({ site, error, reading, message });
  const from = places[0] && plainPlace(places[0]);
  const wasLogged = errorStack && (channel === 'console' || channel === 'custom');
  return {
    ...placedError(sent),
    origin: originOf({ site, error, reading, channel, name, code, context, message, deprecation }),
    location: site.location && { ...site.location },
    from,
    component,
    componentLocation: isPointed && from?.line !== undefined ? (from as FaultLocation) : undefined,
    errorStack: wasLogged ? framesOf(errorStack) : undefined,
  };
}

function placedError<Sent extends SentError>(sent: Sent): Omit<Sent, keyof SentError> & ReportedError {
  const { stack, cause, suppressed } = sent;
  return {
    ...sent,
    stack: framesOf(stack),
    cause: cause && placedError(cause),
    suppressed: suppressed?.map(placedError),
  };
}

const frameLists = new WeakMap<Site, ReportedFrame[]>();

function framesOf(stack: string): ReportedFrame[] {
  return kept(frameLists, resolveTrace({ stack }), ({ frames }) =>
    frames.map(({ name, file, line, column, kind }) => ({ name, file, line, column, kind }) as ReportedFrame),
  );
}

function placedExemption({ callers, ...exemption }: SentFile['exemptions'][number]): Exemption {
  const { location } = resolveTrace({ stack: callers });
  return { ...exemption, ...(location && { location: { ...location } }) };
}

function placedCounts(counts: readonly Count[]): Count[] {
  const withSources = counts.map(({ callers, ...rest }) => ({
    source: callers === undefined ? rest.source : resolveTrace({ stack: callers }).file,
    ...rest,
  }));
  return joinCounts(withSources, 'sum');
}
