import { checkValue } from '../usage/input.js';

export const MODE_VARIABLE = 'EXPECT_FAULTS_BASELINE';

/** Whether this value of the variable asks for an update. Windows' `set X=update && …` adds a space to it. */
export function isUpdate(value: string | undefined): boolean {
  const mode = value?.trim() ?? '';
  const shape = { test: () => mode === '' || mode === 'update', wanted: '"update", or leave it unset' };
  checkValue('Reading the environment', MODE_VARIABLE, value, shape);
  return mode === 'update';
}
