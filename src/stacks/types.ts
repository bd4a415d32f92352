export const ORIGINS = ['self', 'direct', 'indirect'] as const;

/**
 * Who raised a fault: project code (`self`), a dependency or Node where the project may have had a part (`direct`), or
 * one where it certainly had none (`indirect`).
 *
 * @example
 * faults.allow({ deprecation: true, origin: 'indirect' });
 */
export type Origin = (typeof ORIGINS)[number];

/**
 * A source-mapped place in a file. As a string it is `file:line:column`.
 *
 * @example
 * expect(faults.last?.location).toMatchObject({ file: expect.stringContaining('parse.ts'), line: 3 });
 */
export interface FaultLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/**
 * A place in the project, which may be just a file. As a string it is `file:line:column`, or the file.
 *
 * @example
 * expect(faults.last?.from).toMatchObject({ file: expect.stringContaining('Cart.vue'), line: 7 });
 */
export interface FaultPlace {
  readonly file: string;
  /** Absent where the framework does not let it be known. */
  readonly line?: number | undefined;
  readonly column?: number | undefined;
}
