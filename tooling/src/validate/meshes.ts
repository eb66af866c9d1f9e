import { basename } from 'node:path';
import { measureMesh, meshFault, smallestAngles } from '@solvkit/geometry';
import { measureExcluded, meshSurface } from '@solvkit/surface';
import { claim, openMolecule, percent, printTable } from '../study';
import type { Study } from '../study';
import { FREESASA_DATA, inCheckout } from '../system';

const EDGES = [1, 0.5, 0.25];

export default {
  title: 'Meshes of the excluded surface against its exact area and volume',
  needs: { [FREESASA_DATA]: 'freesasa' },
  async run({ file }) {
    for (const path of file ? [file] : [inCheckout('examples/1ubq.pqr'), `${FREESASA_DATA}/1a0q.pdb`]) {
      const molecule = await openMolecule(path);
      const exact = measureExcluded(molecule);
      const found = EDGES.map((edgeLength) => {
        const mesh = meshSurface(molecule, { edgeLength });
        const { area, volume } = measureMesh(mesh);
        const angles = smallestAngles(mesh).sort();
        const error = volume / exact.volume - 1;
        const degrees = [0, 0.001, 0.5].map((share) => `${angles[Math.floor(share * angles.length)].toFixed(0)}°`);
        return {
          fault: meshFault(mesh),
          error,
          row: [edgeLength, mesh.atoms.length, percent(area / exact.area - 1), percent(error), ...degrees],
        };
      });
      printTable(
        [`${basename(path)}: edge`, 'vertices', 'area', 'volume', 'least angle', '0.1% are below', 'median'],
        found.map(({ row }) => row),
      );
      claim(
        found.every(({ fault }) => !fault),
        'every mesh is closed, manifold and oriented',
      );
      claim(
        Math.abs(found[2].error) < Math.abs(found[0].error) / 8,
        'its volume converges faster than the edge to the power 1.5',
      );
    }
  },
} satisfies Study;
