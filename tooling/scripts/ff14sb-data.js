// Writes packages/simulate/src/mechanics/ff14sb.ts from OpenMM's copy of AMBER's parameters. Build first.
//   node tooling/scripts/ff14sb-data.js [output file]
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { readForceField } from '@solvkit/simulate';

const [, , OUT = 'packages/simulate/src/mechanics/ff14sb.ts'] = process.argv;
const IONS = ['LI', 'NA', 'K', 'RB', 'CS', 'F', 'CL', 'BR', 'IOD', 'MG', 'CA', 'ZN'];

const where = 'import openmm.app; print(openmm.app.__path__[0])';
const folder = execFileSync(process.env.OPENMM_PYTHON ?? 'python3', ['-c', where], { encoding: 'utf8' }).trim();
const [protein, water] = ['protein.ff14SB', 'tip3p'].map((name) => {
  const text = readFileSync(`${folder}/data/amber14/${name}.xml`, 'utf8');
  return readForceField(text.replace(/"(protein|tip3p_standard)-/g, '"'), name).tables;
});

const ions = water.residues.filter(({ name }) => IONS.includes(name));
const tables = {
  ...protein,
  types: [...protein.types, ...water.types.filter(([type]) => ions.some(({ atoms }) => atoms[0][1] === type))],
  residues: [...protein.residues, ...ions],
};

// Twelve digits undo the rounding of the change of units.
const json = (value) => JSON.stringify(value, (_, x) => (typeof x === 'number' ? Number(x.toPrecision(12)) : x));
const wrapped = (rows) =>
  rows
    .map(json)
    .join(',')
    .replace(/.{160,}?\]\],(?=\[\[")|\},/g, '$&\n    ');
const fields = Object.entries(tables).map(
  ([name, value]) => `  ${name}: ${Array.isArray(value) ? `[\n    ${wrapped(value)}\n  ]` : json(value)},\n`,
);
writeFileSync(
  OUT,
  `// Made by tooling/scripts/ff14sb-data.js from AMBER's parameters (public domain; see CREDITS.md).
import type { ParameterTables } from './tables';

// prettier-ignore
export const FF14SB: ParameterTables = {\n${fields.join('')}};\n`,
);
