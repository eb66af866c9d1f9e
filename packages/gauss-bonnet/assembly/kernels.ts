// AssemblyScript. The kernels that src/kernels.ts describes, for a BallWorkspace.
import { capacity, findNeighbours, overflowed, scratch } from '../../geometry/assembly/neighbours';
import { crossCircles } from './circles';
import { claimRoughArcs, intersectHalfSpaces } from './half-spaces';
import { integrate, writeBuried } from './integrals';
import { listRegion, startListing } from './listing';
import { countPoints } from './points';
import { claimRegion } from './region';
import { claimRoughCaps } from './rough-caps';

export { place, thread } from '../../geometry/assembly/neighbours';

function claimScratch(): void {
  claimRoughArcs(claimRegion(claimRoughCaps(scratch(), capacity()), capacity()));
}

export function halfSpaces(begin: i32, end: i32, first: i32): void {
  claimScratch();
  for (let slot = first + begin; slot < first + end && !overflowed(); slot++) {
    if (intersectHalfSpaces(slot, findNeighbours(slot))) integrate(slot);
    else writeBuried(slot);
  }
}

export function circles(begin: i32, end: i32, first: i32): void {
  claimScratch();
  for (let slot = first + begin; slot < first + end && !overflowed(); slot++) {
    if (crossCircles(slot, findNeighbours(slot))) integrate(slot);
    else writeBuried(slot);
  }
}

export function points(begin: i32, end: i32, first: i32, count: i32): void {
  claimScratch();
  for (let slot = first + begin; slot < first + end && !overflowed(); slot++) {
    countPoints(slot, findNeighbours(slot), count);
  }
}

/** On one thread only. */
export function arcs(begin: i32, end: i32, first: i32, room: i32): void {
  claimScratch();
  if (first + begin === 0) startListing();
  for (let slot = first + begin; slot < first + end && !overflowed(); slot++) {
    if (!intersectHalfSpaces(slot, findNeighbours(slot))) continue;
    integrate(slot);
    listRegion(slot, room);
  }
}
