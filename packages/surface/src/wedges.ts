// The places where the probe is wedged among three atoms or more, and the concave patches that it leaves there.
import { inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallIndex } from '@solvkit/geometry';
import type { Arc } from '@solvkit/power-diagram';
import { ClippedBall } from './clipped-ball';

/** Ends of arcs this near each other, in Å, are one place. */
const SAME_PLACE = 2e-6;
const PER_STEP = 2048;

/** Told of a piece of the surface: its atom, its area, and the volume between it and the accessible surface. */
export type AddPatch = (atom: number, area: number, shell: number) => void;

/** The position of both ends of each arc, and the direction in which the arc leaves each. */
function endsOf(arcs: readonly Arc[]): { positions: Float64Array; tangents: Float64Array } {
  const [positions, tangents] = [new Float64Array(6 * arcs.length), new Float64Array(6 * arcs.length)];
  arcs.forEach(({ centre, radius, axis, start, sweep }, arc) => {
    const [cos, sin] = [Math.cos(sweep), Math.sin(sweep)];
    for (let k = 0; k < 3; k++) {
      const onward = axis[(k + 1) % 3] * start[(k + 2) % 3] - axis[(k + 2) % 3] * start[(k + 1) % 3];
      positions[6 * arc + k] = centre[k] + radius * start[k];
      positions[6 * arc + 3 + k] = centre[k] + radius * (cos * start[k] + sin * onward);
      tangents[6 * arc + k] = onward;
      tangents[6 * arc + 3 + k] = sin * start[k] - cos * onward;
    }
  });
  return { positions, tangents };
}

/** The ends that meet in each place. Ties need no breaking: a place simply has more than three arcs. */
function groupEnds(positions: Float64Array): number[][] {
  const count = positions.length / 3;
  // The radius only sets the size of the index's cells.
  const index = new BallIndex({ positions, radii: new Float64Array(count).fill(0.5) });
  const taken = new Uint8Array(count);
  const groups: number[][] = [];
  for (const first of index.order) {
    if (taken[first]) continue;
    taken[first] = 1;
    const group = [first];
    for (const end of group) {
      const {
        count: found,
        balls,
        offsets,
      } = index.search(positions[3 * end], positions[3 * end + 1], positions[3 * end + 2], 0);
      for (let hit = 0; hit < found; hit++) {
        if (
          taken[balls[hit]] ||
          offsets[4 * hit] ** 2 + offsets[4 * hit + 1] ** 2 + offsets[4 * hit + 2] ** 2 > SAME_PLACE ** 2
        )
          continue;
        taken[balls[hit]] = 1;
        group.push(balls[hit]);
      }
    }
    groups.push(group);
  }
  return groups;
}

/**
 * Adds the concave patches. The points nearest to a wedged probe's centre lie behind every arc that leaves it, and on
 * its side of the plane halfway to any other wedged probe. Its patch is its sphere within those planes.
 *
 * @param split whether each atom gets the area nearest to its contact and the volume in its power cell; if not, one gets all
 */
export function* addConcavePatches(
  arcs: readonly Arc[],
  grown: Balls,
  probe: number,
  split: boolean,
  add: AddPatch,
): Steps<void> {
  const { positions, tangents } = endsOf(arcs);
  const groups = groupEnds(positions);
  const centres = new Float64Array(3 * groups.length).map((_, at) => positions[3 * groups[(at / 3) | 0][0] + (at % 3)]);
  const index = new BallIndex({ positions: centres, radii: new Float64Array(groups.length).fill(probe) });
  const ball = new ClippedBall();

  function addPlace(place: number): void {
    const group = groups[place];
    const ends = group.filter((end) => arcs[end >> 1].sweep > Math.PI || !group.includes(end ^ 1));
    if (ends.length < 3) return;
    const [x, y, z] = [centres[3 * place], centres[3 * place + 1], centres[3 * place + 2]];
    ball.planes.length = 0;
    for (const end of ends) ball.add(tangents[3 * end], tangents[3 * end + 1], tangents[3 * end + 2], 0);
    const { count, balls, offsets } = index.search(x, y, z, probe);
    for (let hit = 0, at = 0; hit < count; hit++, at += 4) {
      if (balls[hit] === place) continue;
      const distance = Math.sqrt(offsets[at] ** 2 + offsets[at + 1] ** 2 + offsets[at + 2] ** 2);
      if (mayTrim(ends, place, offsets, at))
        ball.add(offsets[at], offsets[at + 1], offsets[at + 2], distance / (2 * probe));
    }
    if (!split) {
      ball.measure(ends.length);
      add(arcs[ends[0] >> 1].balls[0], probe ** 2 * ball.area, probe ** 3 * ball.volume);
      return;
    }
    const atoms = [...new Set(ends.flatMap((end) => arcs[end >> 1].balls))];
    const toAtoms = atoms.map((atom) => [x, y, z].map((at, k) => grown.positions[3 * atom + k] - at));
    const toContacts = toAtoms.map((way, i) => way.map((length) => length / grown.radii[atoms[i]]));
    atoms.forEach((atom, i) =>
      add(
        atom,
        probe ** 2 * shareOf(toContacts, i, ends.length).area,
        probe ** 3 * shareOf(toAtoms, i, ends.length).volume,
      ),
    );
  }

  /** The part of the ball that goes farther along one of the vectors than along any other. */
  function shareOf(vectors: readonly number[][], own: number, cone: number): ClippedBall {
    const shared = ball.planes.length;
    for (const [x, y, z] of vectors) ball.add(x - vectors[own][0], y - vectors[own][1], z - vectors[own][2], 0);
    ball.measure(cone);
    ball.planes.length = shared;
    return ball;
  }

  /** A probe that lies away from all of a patch's atoms cannot reach the patch, which lies among their directions. */
  function mayTrim(ends: readonly number[], place: number, offsets: Float64Array, at: number): boolean {
    for (const end of ends) {
      for (const atom of arcs[end >> 1].balls) {
        let along = 0;
        for (let k = 0; k < 3; k++) along += offsets[at + k] * (grown.positions[3 * atom + k] - centres[3 * place + k]);
        if (along > 0) return true;
      }
    }
    return false;
  }

  yield* inChunks('trimming concave patches', groups.length, PER_STEP, (begin, end) => {
    for (let place = begin; place < end; place++) addPlace(place);
  });
}
