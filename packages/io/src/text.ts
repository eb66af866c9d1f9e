import { InputError, LIMITS } from '@solvkit/core';

/** Calls `visit` with each line. An `InputError` from it gets the line's number. Stops if it returns true. */
export function forEachLine(text: string, visit: (line: string) => boolean | undefined): void {
  const ending = text.includes('\n') ? '\n' : '\r';
  let number = 0;
  try {
    for (let start = 0; start < text.length;) {
      const found = text.indexOf(ending, start);
      const end = found < 0 ? text.length : found;
      number++;
      if (visit(text.slice(start, text[end - 1] === '\r' ? end - 1 : end))) return;
      start = end + 1;
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`line ${number}: ${error.message}`) : error;
  }
}

/** A piece of a file as a message can show it. */
export const quote = (text: string): string => JSON.stringify(text.length > 30 ? `${text.slice(0, 29)}…` : text);

const COORDINATE = [-LIMITS.coordinate, LIMITS.coordinate];
const RANGES = {
  x: COORDINATE,
  y: COORDINATE,
  z: COORDINATE,
  radius: [0, LIMITS.radius],
  charge: [-LIMITS.charge, LIMITS.charge],
  occupancy: [-Infinity, Infinity],
};

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?\s*$/;

export const isNumber = (text: string): boolean => DECIMAL.test(text);

/** The number in a field, which must hold nothing else and be within that field's limits. */
export function readField(field: keyof typeof RANGES, given: string | number): number {
  if (typeof given === 'string' && !isNumber(given)) {
    throw new InputError(given.trim() ? `${field} is ${quote(given.trim())}, not a number` : `${field} is missing`);
  }
  const value = Number(given);
  const range = RANGES[field];
  if (value >= range[0] && value <= range[1]) return value;
  throw new InputError(`${field} is ${value}, but must be from ${range[0]} to ${range[1]}`);
}
