// Names and numbers, straight from bytes.
import { InputError, LIMITS } from '@solvkit/core';

export const [SPACE, MINUS, DOT] = [32, 45, 46];

export const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;

const decoder = new TextDecoder();

export function decode(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > 12) return decoder.decode(bytes.subarray(start, end));
  let text = '';
  for (let at = start; at < end; at++) {
    if (bytes[at] > 127) return decoder.decode(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

const nameKeys = new Int32Array(1 << 13);
const nameTexts = new Array<string>(1 << 13).fill('');

/** The text without spaces round it. Up to four bytes are looked up, so that a name is made once and then shared. */
export function readName(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > 4) return decode(bytes, start, end).trim();
  let key = 0;
  for (let at = start; at < end; at++) key = (key << 8) | bytes[at];
  const slot = Math.imul(key, 0x9e3779b1) >>> 19;
  if (nameKeys[slot] !== key) {
    nameKeys[slot] = key;
    nameTexts[slot] = decode(bytes, start, end).replaceAll('\0', '').trim();
  }
  return nameTexts[slot];
}

const POWERS = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?\s*$/;

export const isNumber = (text: string): boolean => text.length < 400 && DECIMAL.test(text);

/** The number that the bytes spell, rounded as `Number` rounds it, or NaN. */
export function readNumber(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === SPACE) at++;
  const negative = bytes[at] === MINUS;
  if (negative) at++;
  const first = at;
  let whole = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit >= 0 && digit <= 9) whole = 10 * whole + digit;
    else if (digit === DOT - 48 && point < 0) point = at;
    else break;
  }
  const digits = at - first - (point < 0 ? 0 : 1);
  // Up to 15 digits and their power of ten are exact, so that one division rounds correctly.
  if (at === end && digits > 0 && digits <= 15)
    return (negative ? -whole : whole) / POWERS[point < 0 ? 0 : end - point - 1];
  const text = decode(bytes, start, Math.min(end, start + 400));
  return isNumber(text) ? Number(text) : NaN;
}

/** A piece of a file as a message can show it. */
export const quote = (text: string): string => JSON.stringify(text.length > 30 ? `${text.slice(0, 29)}…` : text);

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The first few names, with commas between. */
export function someOf(names: Iterable<string>, most = 5): string {
  const all = [...new Set(names)];
  return [...all.slice(0, most), ...(all.length > most ? ['…'] : [])].join(', ');
}

/** A numeric field's name and limits. */
export interface Field {
  readonly name: string;
  readonly min: number;
  readonly max: number;
}

const field = (name: string, max: number, min = -max): Field => ({ name, min, max });
export const AXES = [...'xyz'].map((axis) => field(axis, LIMITS.coordinate));
export const RADIUS = field('radius', LIMITS.radius, 0);
export const CHARGE = field('charge', LIMITS.charge);

export function checkField({ name, min, max }: Field, value: number): number {
  if (value >= min && value <= max) return value;
  throw new InputError(`${name} is ${value}, but must be from ${min} to ${max}`);
}

/** The number in a field, which must hold nothing else and be within that field's limits. */
export function readField(field: Field, bytes: Uint8Array, start: number, end: number): number {
  const value = readNumber(bytes, start, end);
  if (value >= field.min && value <= field.max) return value;
  return parseField(field, decode(bytes, start, Math.min(end, start + 400)));
}

/** `readField`, from text. */
export function parseField(field: Field, text = ''): number {
  if (isNumber(text)) return checkField(field, Number(text));
  throw new InputError(
    text.trim() ? `${field.name} is ${quote(text.trim())}, not a number` : `${field.name} is missing`,
  );
}

/** The same error, with its place before its message. */
export const placed = (place: string, error: unknown): unknown =>
  error instanceof InputError ? new InputError(`${place}: ${error.message}`, { cause: error.cause }) : error;
