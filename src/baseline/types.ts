/** How often one source file raised one normalised message. */
export interface Count {
  source?: string | undefined;
  message: string;
  count: number;
}
