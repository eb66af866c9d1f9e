import { InputError } from '@solvkit/core';
import { elementGuesser, knownElement } from './elements';
import { Lines } from './lines';
import { recordModels } from './pdb';
import { HETATM } from './sites';
import type { ModelReader, Sites } from './sites';
import { AXES, CHARGE, isDigit, RADIUS, readNumber } from './text';

/** Between two numbers that fill their columns: before a minus sign, or after three decimals. */
const TOUCHING = /(?<=\.\d{1,9})(?=-\d)|(?<=\.\d{3})(?=\d{1,9}\.\d)/g;

/** A residue's number, perhaps touching its chain and its insertion code. */
const RESIDUE = /^([A-Za-z]?)(-?\d{1,9})([A-Za-z]?)$/;

const LAYOUT = 'serial, atom name, residue name, chain (if any), residue number, x, y, z, charge and radius';

/** The line with a space wherever two fields touch. */
function spacedOut(line: string): Lines {
  const spaced = line
    .replace(/^\s*(ATOM|HETATM)/, '$1 ')
    // In fixed columns a name of four letters can touch its residue's.
    .replace(/^(\S+\s+\S+\s+\S{3,4})([A-Z0-9]{4})(?=\s+(?:[A-Za-z]\s*)?-?\d+[A-Za-z]?\s+-?\d+\.)/, '$1 $2')
    .replace(TOUCHING, ' ');
  const lines = new Lines(new TextEncoder().encode(spaced));
  lines.advance();
  return lines;
}

/** Fields with white space between them, as APBS takes them, or in fixed columns that touch. */
export function pqrModels(lines: Lines): ModelReader {
  const guessElement = elementGuesser();
  const numbers = new Float64Array(5);
  let residue: readonly string[] | null = null;

  /** Takes a line whose fields stand apart, or else leaves `sites` as they were. */
  function readWords(line: Lines, sites: Sites, hetero: boolean, lastTry: boolean): boolean {
    const { bytes, words } = line;
    let count = line.split();
    if (count < 10 || words[1] - words[0] !== (hetero ? 6 : 4)) return false;
    // Some programs end the line with the element.
    const element =
      count > 10 && !isDigit(bytes[words[2 * count - 1] - 1]) ? knownElement(line.word(count - 1)) : undefined;
    if (element) count--;
    if (count > 11) return false;
    const place = line.word(count - 6);
    if (place !== residue?.[0]) residue = RESIDUE.exec(place);
    if (!residue) return false;
    for (let k = 0, word = count - 5; k < 5; k++, word++) {
      if (!lastTry && Number.isNaN((numbers[k] = readNumber(bytes, words[2 * word], words[2 * word + 1]))))
        return false;
      const field = k < 3 ? AXES[k] : k === 3 ? CHARGE : RADIUS;
      if (lastTry || numbers[k] < field.min || numbers[k] > field.max) numbers[k] = line.field(field, word);
    }
    const atom = sites.add();
    const name = line.word(2);
    const residueName = line.word(3);
    const chain = count === 11 ? line.word(4) : residue[1];
    sites.label(name, element ?? guessElement(residueName, name), residueName, chain, Number(residue[2]), residue[3]);
    for (let axis = 0; axis < 3; axis++) sites.positions[3 * atom + axis] = numbers[axis];
    sites.charges[atom] = numbers[3];
    sites.radii[atom] = numbers[4];
    sites.flags[atom] = hetero ? HETATM : 0;
    return true;
  }

  return recordModels(lines, ['radii', 'charges'], (sites) => {
    if (lines.startsWith('ATOM') && readWords(lines, sites, false, false)) return true;
    const line = lines.text();
    const record = /^\s*(ATOM|HETATM)(?![A-Z]{2})/.exec(line)?.[1];
    if (record === undefined) return false;
    const hetero = record === 'HETATM';
    if (readWords(lines, sites, hetero, false) || readWords(spacedOut(line), sites, hetero, true)) return true;
    throw new InputError(`a field is missing or extra: expected ${LAYOUT}`);
  });
}
