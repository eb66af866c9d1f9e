// AssemblyScript. The kernel that src/measure.ts runs in a BallWorkspace.
import { capacity, overflowed, scratch } from '../../geometry/assembly/neighbours';
import { buildCell, claimPlanes } from './cell';
import { claimSums, integrate, writeCubePlanes } from './integrals';
import { claimPolyhedron } from './polyhedron';

export { place, thread } from '../../geometry/assembly/neighbours';

export function cells(begin: i32, end: i32, first: i32): void {
  claimPlanes(claimSums(claimPolyhedron(scratch(), capacity())));
  writeCubePlanes();
  for (let slot = first + begin; slot < first + end && !overflowed(); slot++) integrate(slot, buildCell(slot));
}
