import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { loadProblem, solve } from '@solvkit/registry';
import { claim, percent, printTable } from '../study';
import type { Study } from '../study';
import { APBS_DATA, FREESASA_DATA } from '../system';

const FILES = [
  ...['1ubq', '1a0q', '1d3z'].map((entry) => `${FREESASA_DATA}/${entry}.pdb`),
  `${APBS_DATA}/protein-rna/PDB/model_outBoxB19.pdb`,
];

export default {
  title: "Prepared structures against PDB2PQR's, with AMBER charges and without ligands or ions",
  about: `Where a file has hydrogens of its own, which solvkit keeps, PDB2PQR is told not to move them either. Left to move
    them, it changes the energy of 1D3Z by 3.5%.`,
  needs: { pdb2pqr: 'pdb2pqr', [FREESASA_DATA]: 'freesasa', [APBS_DATA]: 'apbs-data' },
  async run({ file, folder }) {
    const rows = [];
    let holds = true;
    for (const path of file ? [file] : FILES) {
      const pqr = join(folder, 'theirs.pqr');
      const still = /^ATOM.{72} H\b/m.test(readFileSync(path, 'latin1')) ? ['--noopt', '--nodebump'] : [];
      if (spawnSync('pdb2pqr', ['--ff=AMBER', '--drop-water', ...still, path, pqr]).status !== 0) {
        rows.push([basename(path), 'PDB2PQR fails']);
        continue;
      }
      const problems = [
        await loadProblem(readFileSync(path), { solute: { hetero: false } }),
        await loadProblem(readFileSync(pqr)),
      ];
      const [ours, theirs] = await Promise.all(problems.map((problem) => solve(problem, { method: 'fd' })));
      const [a, b] = [ours, theirs].map(({ quantities }) => quantities.polarEnergy.value as number);
      const [ourCharge, theirCharge] = [ours, theirs].map(({ charge = 0 }) => Math.round(charge));
      holds &&= ours.atoms === theirs.atoms && ourCharge === theirCharge && Math.abs(a / b - 1) < 0.03;
      rows.push([
        basename(path),
        `${ours.atoms} / ${theirs.atoms}`,
        `${ourCharge} / ${theirCharge}`,
        `${a.toFixed(1)} / ${b.toFixed(1)}`,
        percent(a / b - 1),
      ]);
    }
    printTable(['ours / theirs', 'atoms', 'charge (e)', 'polar energy (kcal/mol)', 'difference'], rows);
    claim(holds, 'atom counts and charges are equal, and energies within 3%');
  },
} satisfies Study;
