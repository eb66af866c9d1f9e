import { InputError } from '@solvkit/core';
import { guessElement, tidySymbol } from './elements';
import { placeOf } from './sites';
import type { AtomSite, Sites } from './sites';
import { forEachLine, quote, readField } from './text';

/** Past 9999, residue numbers go on as A000, A001, … in base 36, and then in lower case. */
function readResidueNumber(field: string): number {
  if (/^\s*-?\d*\s*$/.test(field)) return Number(field);
  if (!/^[A-Za-z][0-9A-Za-z]{3}$/.test(field))
    throw new InputError(`the residue number is ${quote(field)}, not a number`);
  return parseInt(field, 36) - 10 * 36 ** 3 + 10_000 + (/^[a-z]/.test(field) ? 26 * 36 ** 3 : 0);
}

/** The fixed columns of the wwPDB format, version 3.3. */
export function parsePdb(text: string): Sites {
  const sites: AtomSite[] = [];
  const modified = new Set<string>();
  let [ended, moreModels, guessedElements] = [false, false, false];
  forEachLine(text, (line) => {
    const column = (first: number, last: number) => line.slice(first - 1, last).trim();
    const hetero = line.startsWith('HETATM');
    if (!hetero && !line.startsWith('ATOM')) {
      ended ||= sites.length > 0 && /^(END|MODEL)/.test(line);
      if (line.startsWith('MODRES'))
        modified.add(
          placeOf({ chain: column(17, 17), residueNumber: Number(column(19, 22)), insertionCode: column(23, 23) }),
        );
      return false;
    }
    if (ended) return (moreModels = true);
    if (line.length < 54) throw new InputError('the record ends before its coordinates do; is the file cut short?');
    const [name, residueName, symbol] = [column(13, 16), column(18, 21), column(77, 78)];
    const known = /^[A-Za-z]+$/.test(symbol);
    guessedElements ||= !known;
    const place = {
      chain: column(22, 22),
      residueNumber: readResidueNumber(line.slice(22, 26)),
      insertionCode: column(27, 27),
    };
    const location = column(17, 17);
    sites.push({
      name,
      element: known ? tidySymbol(symbol) : guessElement(name, residueName),
      residueName,
      chain: place.chain,
      residueNumber: place.residueNumber,
      insertionCode: place.insertionCode,
      x: readField('x', line.slice(30, 38)),
      y: readField('y', line.slice(38, 46)),
      z: readField('z', line.slice(46, 54)),
      hetero,
      inPolymer: !hetero || modified.has(placeOf(place)),
      location,
      occupancy: location ? readField('occupancy', column(55, 60) || 1) : 1,
    });
    return false;
  });
  return { sites, moreModels, guessedElements };
}
