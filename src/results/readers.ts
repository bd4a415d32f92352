import { shared } from '../platform/shared.js';
import type { ResultReader } from './types.js';

/** The readers that the option `results` has added. */
export const usersReaders = shared('results', (): { list: readonly ResultReader[] } => ({ list: [] }))();
