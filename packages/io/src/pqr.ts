import { InputError } from '@solvkit/core';
import { guessElement } from './elements';
import { toColumns } from './structure';
import type { AtomRecord, Structure } from './structure';
import { forEachLine, isNumber, readField } from './text';

/** Between two numbers that fill their columns: before a minus sign, or after three decimals. */
const TOUCHING = /(?<=\.\d{1,9})(?=-\d)|(?<=\.\d{3})(?=\d{1,9}\.\d)/g;

/** A residue's number, perhaps touching its chain and its insertion code. */
const RESIDUE = /^([A-Za-z]?)(-?\d+)([A-Za-z]?)$/;

const LAYOUT = 'serial, atom name, residue name, chain (if any), residue number, x, y, z, charge and radius';

/** Fields with white space between them, as APBS takes them. Every atom of the first model is kept. */
export function parsePqr(text: string): Structure {
  const records: AtomRecord[] = [];
  const [charges, radii]: number[][] = [[], []];
  const warnings: string[] = [];
  let ended = false;
  forEachLine(text, (line) => {
    ended ||= line.startsWith('ENDMDL');
    const body = /^\s*(?:ATOM|HETATM)(?![A-Z])(.*)/.exec(line)?.[1];
    if (body === undefined) return false;
    if (ended) return warnings.push('used the first model only') > 0;
    const fields = body.replace(TOUCHING, ' ').trim().split(/\s+/);
    // Some programs end the line with the element.
    if (/^[A-Z][A-Za-z]?$/.test(fields[fields.length - 1]) && isNumber(fields[fields.length - 2] ?? '')) fields.pop();
    const [x, y, z, charge, radius] = fields.splice(-5);
    const residue = RESIDUE.exec(fields.at(-1) ?? '');
    if (!residue || fields.length < 4 || fields.length > 5)
      throw new InputError(`a field is missing or extra: expected ${LAYOUT}`);
    const [, name, residueName] = fields;
    records.push({
      name,
      element: guessElement(name, residueName),
      residueName,
      chain: fields.length === 5 ? fields[3] : residue[1],
      residueNumber: Number(residue[2]),
      insertionCode: residue[3],
      x: readField('x', x),
      y: readField('y', y),
      z: readField('z', z),
    });
    charges.push(readField('charge', charge));
    radii.push(readField('radius', radius));
    return false;
  });
  return {
    format: 'pqr',
    ...toColumns(records),
    radii: new Float64Array(radii),
    charges: new Float64Array(charges),
    warnings,
  };
}
