import { checkValue } from '../usage/input.js';

export const MODE_VARIABLE = 'EXPECT_FAULTS_BASELINE';

/** How a run writes the baseline. `add` never lowers a count or drops an entry. */
export type Mode = 'update' | 'add';

/** The mode that this value of the variable asks for. Windows' `set X=update && …` adds a space to it. */
export function modeOf(value: string | undefined): Mode | undefined {
  const mode = value?.trim() || undefined;
  const shape = {
    test: () => [undefined, 'update', 'add'].includes(mode),
    wanted: '"update" or "add", or leave it unset',
  };
  checkValue('Reading the environment', MODE_VARIABLE, value, shape);
  return mode as Mode | undefined;
}
