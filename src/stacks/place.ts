import type { FaultPlace } from './types.js';

export function placeText({ file, line, column }: FaultPlace): string {
  return line ? [file, line, column].filter((part) => part !== undefined).join(':') : file;
}

/** A place with nothing else on it. */
export function plainPlace<Place extends FaultPlace>({ file, line, column }: Place): Pick<Place, keyof FaultPlace> {
  return (line === undefined ? { file } : { file, line, column }) as Place;
}

/** The form that a fault shows, which reads well as a string. */
export function publicPlace<Place extends FaultPlace>(place: Place): Pick<Place, keyof FaultPlace> {
  return Object.defineProperty(plainPlace(place), 'toString', { value: () => placeText(place) });
}
