/** How often one source file raised one normalised message. */
export interface Count {
  source?: string | undefined;
  /** Stands for the source until the reporter has placed it, where no baseline has needed that in the test file. */
  callers?: string;
  message: string;
  count: number;
  /** Set for a warning that Node gives once in a process, and so in whichever test file comes first. */
  once?: boolean;
}
