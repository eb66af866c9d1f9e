import { InputError } from '@solvkit/core';
import { namesAxes } from './csv';
import type { Lines } from './lines';
import { refuseStrayAtom } from './pdb';
import type { StructureFormat } from './structure';
import { placed } from './text';

export type TextFormat = Exclude<StructureFormat, 'bcif'>;

/** BinaryCIF is a MessagePack map, whose first byte begins no text. */
export const isBinaryCif = (bytes: Uint8Array): boolean =>
  (bytes[0] & 0xf0) === 0x80 || (bytes[0] === 0xde && bytes[1] === 0);

/** DCD starts with a record marked CORD, and XTC with the number 1995. */
export function trajectoryFormat(bytes: Uint8Array): 'dcd' | 'xtc' | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 8));
  if (head === 'T\0\0\0CORD' || head === '\0\0\0TCORD') return 'dcd';
  return head.startsWith('\0\0\x07\xcb') ? 'xtc' : undefined;
}

/** A PDB record's occupancy and B-factor have two decimals; a PQR's charge and radius seldom do. */
const PDB_COLUMNS = /^.{30,32}(.{4}\.\d{3}){3}(.{3}\.\d\d(?!\d).*|\s*| {12}.*)$/;
const NUMBER = String.raw`[-+]?[.\d]+(?:e[-+]?\d+)?`;
const XYZ_ROW = new RegExp(String.raw`^\s*\w+(\s+${NUMBER}){3}`, 'i');
const XYZR_ROW = new RegExp(String.raw`^\s*${NUMBER}(\s+${NUMBER}){3}(\s|$)`, 'i');
const CSV_ROW = /^(sep=.$|[\s"]*[-+−.,\de]+[\s"]*[,;\t][\s"]*[-+−.\d])/i;
const ENDINGS: readonly string[] = ['xyzr', 'csv', 'gro', 'xyz', 'mol2', 'sdf'];

/** Formats that show in the first four lines. */
function fromHead([first = '', second = '', third = '', fourth = '']: readonly string[]): TextFormat | undefined {
  const isCount = (line: string) => /^\s*\d+\s*$/.test(line);
  if (/^[ \d]{6}.*V[23]000/.test(fourth)) return 'sdf';
  if (isCount(second) && /^[ \d-]{5}.{10}[ \d*]{5} *-?\d+\.\d+ *-?\d+\.\d/.test(third)) return 'gro';
  return isCount(first) && XYZ_ROW.test(third) ? 'xyz' : undefined;
}

/** The format of a text, from its content. The name's ending settles only what the content leaves open. */
export function detectFormat(lines: Lines, name: string): TextFormat | 'problem' {
  const ending = /\.(\w+)(\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? '';
  const short = () => lines.text().slice(0, 2000);
  const early = fromHead(lines.peek(() => Array.from({ length: 4 }, () => (lines.advance() ? short() : ''))));
  if (early) return early;
  return lines.peek(() => {
    let [empty, opening] = [true, true];
    let stray: unknown;
    while (lines.advance()) {
      if (lines.split() === 0) continue;
      empty = false;
      if (lines.startsWith('REMARK')) opening = false;
      if (lines.startsWith('REMARK') || lines.startsWith('#')) continue;
      const line = short();
      if (opening && (line.trimStart().startsWith('{') || ending === 'json')) return 'problem';
      if (/^\s*data_/i.test(line) || line.startsWith('_atom_site.')) return 'mmcif';
      if (line.includes('@<TRIPOS>')) return 'mol2';
      if (/^\s*(ATOM|HETATM)(?![A-Z_,;])/.test(line)) {
        if (ending === 'pqr') return 'pqr';
        return ending === 'pdb' || ending === 'ent' || PDB_COLUMNS.test(line) ? 'pdb' : 'pqr';
      }
      if (opening && XYZR_ROW.test(line)) return ending === 'csv' || ending === 'tsv' ? 'csv' : 'xyzr';
      if (opening && (CSV_ROW.test(line) || namesAxes(line))) return 'csv';
      opening = false;
      try {
        if (!stray) refuseStrayAtom(lines);
      } catch (error) {
        stray = placed(`line ${lines.number}`, error);
      }
    }
    if (empty) throw new InputError('the file is empty');
    if (stray) throw stray;
    if (ending === 'pdb' || ending === 'pqr') throw new InputError('there are no ATOM or HETATM records');
    if (ending === 'mol') return 'sdf';
    if (ENDINGS.includes(ending)) return ending as TextFormat;
    throw new InputError('this is not PDB, mmCIF, BinaryCIF, PQR, GRO, XYZ, MOL2, SDF, XYZR, CSV or a problem in JSON');
  });
}
