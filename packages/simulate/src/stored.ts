// Checks on checkpoints, which come from files and may hold anything.
import { InputError } from '@solvkit/core';

export const damaged = (field: string): InputError => new InputError(`the checkpoint is damaged: ${field} is wrong`);

export function fieldsOf(value: unknown, field: string): Readonly<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw damaged(field);
  return value as Record<string, unknown>;
}

export function listOf(value: unknown, field: string, length?: number): unknown[] {
  if (!Array.isArray(value) || value.length !== (length ?? value.length)) throw damaged(field);
  return value;
}

export function numbersOf(value: unknown, field: string, length?: number): number[] {
  if (!listOf(value, field, length).every(Number.isFinite)) throw damaged(field);
  return value as number[];
}

/** The fields of a checkpoint of this format, in a version that can be read. */
export function openCheckpoint(data: unknown, format: string): Readonly<Record<string, unknown>> {
  const fields = (data ?? {}) as Record<string, unknown>;
  if (fields.format !== format) throw new InputError(`this is not a checkpoint of the format ${format}`);
  if (fields.formatVersion === 1) return fields;
  if (!(Number(fields.formatVersion) > 1)) throw damaged('formatVersion');
  throw new InputError(`the checkpoint has version ${fields.formatVersion} of its format, and needs a newer solvkit`);
}
