import { InputError } from '@solvkit/core';
import { decodeText, unpack } from './bytes';
import { chooseAtoms } from './choose-atoms';
import { detectFormat, isBinaryCif } from './detect';
import { parsePdb } from './pdb';
import { parsePqr } from './pqr';
import type { Structure } from './structure';
import { parseXyzr } from './xyzr';

/** What a file holds: atoms, or a problem's data, for `parseProblem` to check. */
export type Input = { readonly structure: Structure } | { readonly problem: unknown };

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = (error as SyntaxError).message.replace(/\s+/g, ' ');
    const position = /at position (\d+)/.exec(message)?.[1];
    const place = position ? `line ${text.slice(0, Number(position)).split('\n').length}: ` : '';
    throw new InputError(`${place}not valid JSON (${message.replace(/ in JSON at position.*/, '')})`);
  }
}

async function parse(content: Uint8Array | string, name: string): Promise<Input> {
  const readCif = async (cif: Uint8Array | string) => (await import('./cif')).parseCif(cif);
  const unpacked = typeof content === 'string' ? content.replace(/^\uFEFF/, '') : await unpack(content);
  if (typeof unpacked !== 'string' && isBinaryCif(unpacked))
    return { structure: chooseAtoms('bcif', await readCif(unpacked)) };
  const text = typeof unpacked === 'string' ? unpacked : decodeText(unpacked);
  const format = detectFormat(text, name);
  if (format === 'problem') return { problem: parseJson(text) };
  if (format === 'pqr') return { structure: parsePqr(text) };
  if (format === 'xyzr') return { structure: parseXyzr(text) };
  return { structure: chooseAtoms(format, format === 'pdb' ? parsePdb(text) : await readCif(text)) };
}

/**
 * Reads a structure (PQR, XYZR, PDB, mmCIF, BinaryCIF) or a problem (JSON), gzipped or not. Throws an `InputError`
 * that names the file and the line.
 *
 * @param name the file's, for messages, and for its ending where the content could be PDB or PQR
 */
export async function readInput(content: Uint8Array | string, name = 'the input'): Promise<Input> {
  try {
    const input = await parse(content, name);
    if ('structure' in input && input.structure.positions.length === 0) throw new InputError('there are no atoms');
    return input;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`, { cause: error.cause }) : error;
  }
}

/** `readInput`, for a file that must be a structure. */
export async function readStructure(content: Uint8Array | string, name = 'the input'): Promise<Structure> {
  const input = await readInput(content, name);
  if ('problem' in input) throw new InputError(`${name}: this is a problem in JSON, not a structure`);
  return input.structure;
}
