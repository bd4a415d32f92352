/** How often one source file raised one normalised message. */
export interface Count {
  source?: string | undefined;
  message: string;
  count: number;
  /** Set for a warning that Node gives once in a process, and so in whichever test file comes first. */
  once?: boolean;
}
