import { InputError } from '@solvkit/core';
import type { StructureFormat } from './structure';

/** BinaryCIF is a MessagePack map, whose first byte begins no text. */
export const isBinaryCif = (bytes: Uint8Array): boolean =>
  (bytes[0] & 0xf0) === 0x80 || (bytes[0] === 0xde && bytes[1] === 0);

/** A PDB record's occupancy and B-factor have two decimals; a PQR's charge and radius seldom do. */
const PDB_COLUMNS = /^.{30}(.{4}\.\d{3}){3}(.{3}\.\d\d(?!\d).*|\s*)$/;

/** The format of a text, from its content. The name's ending settles only what the content leaves open. */
export function detectFormat(text: string, name: string): Exclude<StructureFormat, 'bcif'> | 'problem' {
  const ending = /\.(\w+)(\.gz)?$/i.exec(name)?.[1].toLowerCase();
  const first = text[text.search(/\S/)];
  if (first === undefined) throw new InputError('the file is empty');
  if (first === '{' || ending === 'json') return 'problem';
  if (/^[ \t]*data_/im.test(text.slice(0, 100_000))) return 'mmcif';
  const record = /^[ \t]*(?:ATOM|HETATM).*/m.exec(text)?.[0];
  if (record !== undefined) {
    if (ending === 'pqr') return 'pqr';
    return ending === 'pdb' || ending === 'ent' || PDB_COLUMNS.test(record) ? 'pdb' : 'pqr';
  }
  if (ending === 'pdb' || ending === 'pqr') throw new InputError('there are no ATOM or HETATM records');
  if (ending === 'xyzr' || /^(#.*\s+)*([-+.\de]+[ \t]+){3}[-+.\de]+/i.test(text.trimStart().slice(0, 10_000)))
    return 'xyzr';
  throw new InputError('this is not PQR, XYZR, PDB, mmCIF, BinaryCIF or a problem in JSON');
}
