import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tile } from '../balls';
import { pdbToXyzr, toPdb } from '../peer-inputs';
import { openMolecule, printTable, target } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA } from '../system';
import { GNU_TIME, megabytes, race, ratio, seconds, solvkit } from '../timing';
import type { Run } from '../timing';

/** A row's name, its method, its quantities and any other flags. */
const JOBS = [
  ['gauss-bonnet', 'gauss-bonnet', 'atomAreas'],
  ['with the gradient', 'gauss-bonnet', 'atomAreas,areaGradient'],
  ['with algorithm=circles', 'gauss-bonnet', 'atomAreas', '--option', 'algorithm=circles'],
  ['power-diagram, with volumes', 'power-diagram', 'atomAreas,atomVolumes'],
  ['triforce', 'triforce', 'atomAreas'],
  ['lee-richards', 'lee-richards', 'atomAreas'],
  ['shrake-rupley', 'shrake-rupley', 'atomAreas'],
];

export default {
  title: "Per-atom areas beside FreeSASA's default, one thread each",
  about: `1A0Q is tiled to size. Each solve starts cold, and each process writes every atom's area. FreeSASA's solve is a run that
    prints only totals, less one that only reads. Errors are against \`power-diagram\`, and its own against \`gauss-bonnet\`.`,
  needs: { freesasa: 'freesasa', [GNU_TIME]: 'time' },
  async run(setting) {
    const molecule = await openMolecule(setting.file ?? `${FREESASA_DATA}/1a0q.pdb`);
    const atoms = setting.file ? molecule : tile(molecule, 55_000);
    const pdb = toPdb(atoms);
    writeFileSync(join(setting.folder, 'atoms.pdb'), pdb);
    writeFileSync(join(setting.folder, 'atoms.xyzr'), pdbToXyzr(pdb));
    const freesasa = (...flags: string[]) => ['freesasa', '-O', '--n-threads=1', ...flags, 'atoms.pdb'];
    // Asked for a chain that is not there, FreeSASA reads the file and stops. What a run that prints only totals adds
    // to that is its solve.
    const [reading, sliceTotals, pointTotals, slices, points, ...ours] = race(
      [
        ['sh', '-c', `! ${freesasa('-g', 'Z').join(' ')}`],
        freesasa(),
        freesasa('-S'),
        freesasa('--format=pdb'),
        freesasa('--format=pdb', '-S'),
        ...JOBS.map(([, id, quantities, ...flags]) =>
          solvkit('run', 'atoms.xyzr', '-m', id, '-q', quantities, ...flags, '--json'),
        ),
      ],
      setting,
    );
    const peerRow = (name: string, run: Run, totals: Run) => {
      const areas = (run.output.match(/^ATOM.*/gm) ?? []).map((line) => Number(line.slice(60, 66)));
      return { name, run, areas, solve: totals.seconds - reading.seconds };
    };
    const rows = [
      peerRow('FreeSASA', slices, sliceTotals),
      peerRow('FreeSASA, Shrake–Rupley', points, pointTotals),
      ...ours.map((run, k) => {
        const result = JSON.parse(run.output);
        return { name: JOBS[k][0], run, areas: result.quantities.atomAreas.value as number[], solve: result.seconds };
      }),
    ];
    const [peer, peerPoints, exact, gradient, circles, diagram, , , ourPoints] = rows;
    const error = (row: typeof peer) => {
      const truth = (row === diagram ? exact : diagram).areas;
      return `${row.areas.reduce((most, area, i) => Math.max(most, Math.abs(area - truth[i])), 0).toPrecision(2)} Å²`;
    };
    printTable(
      [`${atoms.radii.length} atoms`, 'solve', 'ratio', 'process', 'ratio', 'worst atom', 'peak memory'],
      rows.map((row) => [
        row.name,
        seconds(row.solve),
        ratio(row.solve, peer.solve),
        seconds(row.run.seconds),
        ratio(row.run.seconds, slices.seconds),
        error(row),
        megabytes(row.run),
      ]),
    );

    target('exact areas over FreeSASA, whole process', exact.run.seconds / slices.seconds, 'at most', 0.5);
    target('with the gradient over without', gradient.run.seconds / exact.run.seconds, 'at most', 1.3);
    target('with volumes over FreeSASA', diagram.run.seconds / slices.seconds, 'at most', 1);
    target("our Shrake–Rupley's solve over FreeSASA's", ourPoints.solve / peerPoints.solve, 'at most', 0.5);
    console.log(
      `\nCircles take ${ratio(circles.solve, exact.solve)} the time of half-spaces; Fraczkiewicz & Braun measured 2.2 to 3.2.`,
    );
  },
} satisfies Study;
