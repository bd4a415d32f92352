/** How often one source file raised one normalised message. */
export interface Count {
  source?: string | undefined;
  /** Stands for the source until the reporter has placed it, where no baseline has needed that in the test file. */
  callers?: string;
  message: string;
  count: number;
  /** That of an entry whose place it takes, under a new step of `normalize`. */
  reason?: string | undefined;
  /** Set for a warning that Node gives once in a process, or that a worker fixture raises: its entry may be any test file's. */
  once?: boolean;
  /** Set where its entry admits any number, and `count` is that of the entry. */
  uncounted?: boolean;
  /** Where a file's tests are counted apart: the share of each, by a label. */
  byTest?: Record<string, number>;
}
