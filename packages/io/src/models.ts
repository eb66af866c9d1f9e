import type { ModelChoice } from './atom-site';
import { groModels, mol2Models, sdfModels, xyzModels } from './counted-formats';
import { csvModels } from './csv';
import type { TextFormat } from './detect';
import type { Lines } from './lines';
import { mmcifModels } from './mmcif';
import { pdbModels } from './pdb';
import { pqrModels } from './pqr';
import type { ModelReader } from './sites';
import { placed } from './text';
import { xyzrModels } from './xyzr';

const READERS: Record<TextFormat, typeof mmcifModels> = {
  pdb: pdbModels,
  pqr: pqrModels,
  mmcif: mmcifModels,
  xyzr: xyzrModels,
  csv: csvModels,
  gro: groModels,
  xyz: xyzModels,
  mol2: mol2Models,
  sdf: sdfModels,
};

/** The models of a text, with the line in every error. Only mmCIF, whose models may be mingled, heeds `choice`. */
export function textModels(format: TextFormat, lines: Lines, choice: ModelChoice, withSubchains = false): ModelReader {
  const next = READERS[format](lines, choice, withSubchains);
  return () => {
    try {
      return next();
    } catch (error) {
      const whole = error instanceof Error && error.message === 'there is no atom_site table';
      throw whole ? error : placed(`line ${lines.number}`, error);
    }
  };
}
