import {
  type Captured,
  capture,
  type Fault,
  type FaultLog,
  faults,
  passThrough,
  type SetupOptions,
  silence,
  thrownBy,
  unwrapErr,
} from 'expect-faults';
import { assume, attempt, collect, defineFaults, ignore, orNull, type Result } from 'expect-faults/define';
import type JestReporter from 'expect-faults/jest/reporter';
import type { Report, ReporterOptions } from 'expect-faults/vitest/reporter';
import { expectTypeOf } from 'expect-type';

expectTypeOf(capture(() => 1)).toEqualTypeOf<Captured<number>>();
expectTypeOf(capture(async () => 1)).toEqualTypeOf<Promise<Captured<number>>>();
expectTypeOf(capture(() => JSON.parse('1')).faults).toEqualTypeOf<FaultLog>();
expectTypeOf(silence(() => 'a', /a/)).toEqualTypeOf<string>();
expectTypeOf(silence(async () => 'a')).toEqualTypeOf<Promise<string>>();
expectTypeOf(passThrough((): string | undefined => 'a')).toEqualTypeOf<string | undefined>();
expectTypeOf([...faults]).toEqualTypeOf<Fault[]>();
faults.filter({ where: (fault) => expectTypeOf(fault).toEqualTypeOf<Fault>() });
// @ts-expect-error a misspelt key
faults.allow({ mesage: 'a' });
// @ts-expect-error only a matcher counts
faults.claim({ times: 1 });
// @ts-expect-error a misspelt option
capture(() => 1, { matches: 'a' });

const Job = defineFaults('Job', {
  NotReady: "{type} is not ready (status is '{status}')",
  BadInput: { message: 'cannot read {field} in {"a": 1}', code: 400, type: RangeError },
  OldCall: { message: 'going away', deprecation: true },
});
expectTypeOf(Job.NotReady({ type: 'a', status: 1 }).context).toEqualTypeOf<{ type: unknown; status: unknown }>();
expectTypeOf(Job.BadInput({ field: 1 }, { cause: 1 })).toExtend<RangeError & { fault: 'Job.BadInput' }>();
Job.OldCall.warn();
faults.allow({ is: Job.OldCall, cause: Job.NotReady });
// @ts-expect-error a key of the template is missing
Job.NotReady({ type: 'a' });
// @ts-expect-error a key that the template lacks
Job.BadInput.warn({ field: 'a', feld: 'a' });
// @ts-expect-error no such case
Job.Missing;

declare const caught: unknown;
if (Job.NotReady.is(caught)) expectTypeOf(caught.fault).toEqualTypeOf<'Job.NotReady'>();
if (Job.NotReady.is(caught)) expectTypeOf(caught.context?.status).toEqualTypeOf<unknown>();

expectTypeOf(attempt(() => 1)).toEqualTypeOf<Result<number>>();
expectTypeOf(attempt(async () => 1)).toEqualTypeOf<Promise<Result<number>>>();
expectTypeOf(
  unwrapErr(collect(() => 1, Job.BadInput, [SyntaxError, Job.NotReady])).fault,
).toEqualTypeOf<'Job.BadInput'>();
expectTypeOf(ignore(async () => 1, [Error])).toEqualTypeOf<Promise<number | undefined>>();
expectTypeOf(assume(attempt(() => 1))).toEqualTypeOf<number>();
expectTypeOf(orNull(attempt(() => 1))).toEqualTypeOf<number | null>();

expectTypeOf<Report['faults'][number]['outcome']>().toEqualTypeOf<
  'claimed' | 'baselined' | 'ignored' | 'silenced' | 'printed' | 'failed'
>();
expectTypeOf<ConstructorParameters<typeof JestReporter>[1]>().toEqualTypeOf<ReporterOptions | undefined>();

declare class HttpError extends Error {
  status: number;
}
expectTypeOf(thrownBy(() => 1)).toEqualTypeOf<unknown>();
expectTypeOf(thrownBy(() => 1, 'a')).toEqualTypeOf<unknown>();
expectTypeOf(thrownBy(() => 1, HttpError)).toEqualTypeOf<HttpError>();
expectTypeOf(thrownBy(async () => 1, { is: HttpError, fields: { status: 404 } })).toEqualTypeOf<Promise<HttpError>>();
expectTypeOf(thrownBy(() => 1, Job.NotReady).fault).toEqualTypeOf<'Job.NotReady'>();
expectTypeOf(faults.first?.group).toEqualTypeOf<readonly string[] | undefined>();

({
  unclaimed: 'print-on-failure',
  streams: ['stderr'],
  wrappers: ['log.ts', /log/],
  baselineCounts: false,
}) satisfies SetupOptions;
({ stale: 'fail' }) satisfies ReporterOptions;
// @ts-expect-error no such stream
({ streams: ['stdin'] }) satisfies SetupOptions;
