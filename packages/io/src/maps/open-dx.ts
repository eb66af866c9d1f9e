import type { MapArtifact } from '@solvkit/core';
import { captionOf, latticeOf } from './lattice';

/** A map as OpenDX text, in the layout that PyMOL, ChimeraX and VMD read. It comes in pieces, since it can be large. */
export function* writeOpenDx(map: MapArtifact, title = 'solvkit map'): Generator<string> {
  const { origin, steps, counts } = latticeOf(map);
  const [nx, ny, nz] = counts;
  const triple = (numbers: number[]) => numbers.map((x) => x.toExponential(9)).join(' ');
  yield [
    `# ${captionOf(map, title)}`,
    `object 1 class gridpositions counts ${counts.join(' ')}`,
    `origin ${triple(origin)}`,
    ...steps.map((step, axis) => `delta ${triple([0, 0, 0].with(axis, step))}`),
    `object 2 class gridconnections counts ${counts.join(' ')}`,
    `object 3 class array type double rank 0 items ${map.values.length} data follows\n`,
  ].join('\n');
  // The format runs through z fastest, three numbers to a line.
  for (let i = 0, written = 0; i < nx; i++) {
    let text = '';
    for (let j = 0; j < ny; j++) {
      for (let k = 0; k < nz; k++) {
        const ends = ++written % 3 === 0 || written === map.values.length;
        text += map.values[(k * ny + j) * nx + i].toExponential(5) + (ends ? '\n' : ' ');
      }
    }
    yield text;
  }
  yield [
    'attribute "dep" string "positions"',
    'object "regular positions regular connections" class field',
    'component "positions" value 1',
    'component "connections" value 2',
    'component "data" value 3\n',
  ].join('\n');
}
