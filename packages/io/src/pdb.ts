import { InputError, residueKind } from '@solvkit/core';
import { elementGuesser, knownElement } from './elements';
import type { Lines } from './lines';
import { HETATM, MODIFIED, Sites } from './sites';
import type { ModelReader } from './sites';
import { AXES, DOT, isDigit, quote, readField, readName, readNumber, SPACE } from './text';

/** Past 9999, residue numbers go on as A000, A001, … in base 36 and then in lower case, or in VMD in hexadecimal. */
function wideResidueNumber(field: string): number {
  if (field === '') return 0;
  if (/^[A-Za-z][0-9A-Za-z]{3}$/.test(field))
    return parseInt(field, 36) - 10 * 36 ** 3 + 10_000 + (/^[a-z]/.test(field) ? 26 * 36 ** 3 : 0);
  if (/^[2-9][0-9a-f]{3}$/.test(field)) return parseInt(field, 16);
  throw new InputError(`the residue number is ${quote(field)}, not a number`);
}

const STRAY = /^(?![A-Z]{4}|\s*(#|REMARK)).{0,24}?(ATOM|HETATM|atom|hetatm).*\d\.\d.*\d\.\d/s;

/** Refuses a line that would be an atom but for what stands before its name: colour codes, a prompt, a quote. */
export function refuseStrayAtom(lines: Lines): void {
  if (lines.startsWith('REMARK') || lines.startsWith('ANISOU')) return;
  const line = lines.text().slice(0, 150);
  if (STRAY.test(line))
    throw new InputError(`this looks like an atom, but does not start with ATOM or HETATM: ${quote(line)}`);
}

/**
 * The models of a PDB or PQR file. Each ends at ENDMDL, END or the next MODEL.
 *
 * @param readLine takes the current line if it is an atom, and says whether it was
 */
export function recordModels(lines: Lines, extras: Sites['extras'], readLine: (sites: Sites) => boolean): ModelReader {
  let last = 0;
  return () => {
    const sites = new Sites(extras);
    let model = last + 1;
    while (lines.advance()) {
      if (readLine(sites)) continue;
      if (lines.startsWith('MODEL')) {
        if (sites.count > 0) {
          lines.back();
          break;
        }
        model = Number(/^MODEL\s*(\d{1,9})\b/.exec(lines.text())?.[1] ?? model);
      } else if (lines.startsWith('END')) {
        if (sites.count > 0 && /^END(MDL|\s|$)/.test(lines.text())) break;
      } else refuseStrayAtom(lines);
    }
    last = model;
    return sites.finish(model);
  };
}

/** Who a record's residue is. Records repeat it, so it is read only when columns 18 to 27 change. */
function readResidue(lines: Lines, start: number) {
  const { bytes, end } = lines;
  const text = (first: number, last: number) => readName(bytes, start + first - 1, Math.min(end, start + last));
  // Column 21 is the fourth letter of a residue's name, or else the first of a chain's two.
  const wideChain =
    text(21, 22).length === 2 && residueKind(text(18, 21)) === 'other' && residueKind(text(18, 20)) !== 'other';
  // Some programs let a fifth digit take the place of the insertion code.
  const last = isDigit(bytes[start + 26]) ? 27 : 26;
  const number = readNumber(bytes, start + 22, start + last);
  const plain = Number.isInteger(number) && !text(23, 26).includes('e');
  return {
    name: text(18, wideChain ? 20 : 21),
    chain: text(wideChain ? 21 : 22, 22),
    number: plain ? number : wideResidueNumber(text(23, 26)),
    insertionCode: last === 27 ? '' : text(27, 27),
  };
}

/** The fixed columns of the wwPDB format, version 3.3, and the liberties that simulation programs take with them. */
export function pdbModels(lines: Lines): ModelReader {
  const guessElement = elementGuesser();
  const modified = new Set<string>();
  let residue = { name: '', chain: '', number: 0, insertionCode: '' };
  let previous = 0;

  function readAtom(sites: Sites): boolean {
    const hetero = lines.startsWith('HETATM');
    if (!hetero && !lines.startsWith('ATOM')) {
      if (lines.startsWith('MODRES'))
        modified.add(`${lines.column(17, 17)} ${lines.column(19, 22)}${lines.column(23, 23)}`);
      return false;
    }
    const { bytes, end } = lines;
    let { start } = lines;
    // A serial number too long for its columns may have pushed the rest of the line along.
    while (bytes[start + 34] !== DOT && isDigit(bytes[start + 11]) && start < lines.start + 3) start++;
    if (end - start < 54) throw new InputError('the record ends before its coordinates do; is the file cut short?');
    const atom = sites.add();
    let at = atom === 0 ? 0 : 17;
    while (at >= 17 && at < 27 && bytes[start + at] === bytes[previous + at]) at++;
    if (at < 27) residue = readResidue(lines, start);
    previous = start;

    const name = readName(bytes, start + 12, start + 16);
    const symbol = readName(bytes, start + 76, Math.min(end, start + 78));
    const element = knownElement(symbol);
    if (element === undefined) sites.guessedElements = true;
    // CHARMM names segments in place of chains. Old entries have their code there, and then a line number.
    const segment = residue.chain === '' && !(end > start + 79 && isDigit(bytes[start + 79]));
    const chain = segment ? readName(bytes, start + 72, Math.min(end, start + 76)) : residue.chain;
    sites.label(
      name,
      element ?? guessElement(residue.name, name),
      residue.name,
      chain,
      residue.number,
      residue.insertionCode,
    );
    for (let axis = 0, from = start + 30; axis < 3; axis++, from += 8)
      sites.positions[3 * atom + axis] = readField(AXES[axis], bytes, from, from + 8);
    sites.occupancies[atom] = end > start + 54 ? readNumber(bytes, start + 54, Math.min(end, start + 60)) : NaN;
    sites.offsets[atom] = lines.start;
    if (bytes[start + 16] !== SPACE) sites.locate(atom, readName(bytes, start + 16, start + 17));
    if (hetero) {
      const listed = modified.size > 0 && modified.has(`${residue.chain} ${residue.number}${residue.insertionCode}`);
      sites.flags[atom] = listed ? HETATM | MODIFIED : HETATM;
    }
    return true;
  }

  return recordModels(lines, ['occupancies', 'offsets'], (sites) => {
    try {
      return readAtom(sites);
    } catch (error) {
      if (!lines.text().includes('\t')) throw error;
      throw new InputError("this record has tabs, but PDB's fields stand in fixed columns; replace them with spaces");
    }
  });
}
