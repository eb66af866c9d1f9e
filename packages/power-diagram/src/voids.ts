import { finish, inChunks } from '@solvkit/core';
import type { Balls, Steps, VoidsArtifact } from '@solvkit/core';
import { accessibleBalls, BALLS_PER_STEP } from './balls';
import type { MeasureOptions } from './balls';
import { DisjointSets } from './disjoint-sets';
import { Patches } from './patches';
import type { Patch, Point } from './patches';

/** A closed pocket where the probe's centre can be: its area in Å², its volume in Å³ and its lining atoms, in order. */
export type Void = VoidsArtifact['voids'][number];

export interface Voids {
  /** The largest first. Atoms that float free in a void line it too. */
  readonly voids: readonly Void[];
  /** The surface that the bulk solvent touches: its area, and the volume within it, voids included. */
  readonly outer: { readonly area: number; readonly volume: number };
}

/** Patches that are joined, with the volume that they enclose: negative if the solvent is inside. */
interface Shell {
  readonly patches: readonly Patch[];
  readonly area: number;
  readonly volume: number;
}

/** A point this near a sphere, in Å, is on it. */
const ON_SPHERE = 1e-8;
/** Less area than this, in Å², is rounding where spheres meet in one point. */
const SMALLEST = 1e-10;

function shellsOf(patches: readonly Patch[], sets: DisjointSets, { positions, radii }: Balls): Shell[] {
  const groups = new Map<number, Patch[]>();
  for (const patch of patches) {
    const root = sets.find(patch.id);
    if (!groups.get(root)?.push(patch)) groups.set(root, [patch]);
  }
  return [...groups.values()].flatMap((members) => {
    // The divergence theorem, V = ⅓∮ x·n dA, with x measured from one of the shell's own atoms.
    const origin = 3 * members[0].ball;
    let [area, flux] = [0, 0];
    for (const { ball, normal, area: part } of members) {
      area += part;
      flux += radii[ball] * part;
      for (let k = 0; k < 3; k++) flux += (positions[3 * ball + k] - positions[origin + k]) * normal[k];
    }
    return area > SMALLEST ? [{ patches: members, area, volume: flux / 3 }] : [];
  });
}

/** Joins a patch to those of the other spheres that pass through its arcs. */
function joinAcrossArcs(patch: Patch, patches: Patches, sets: DisjointSets): void {
  for (let at = 0; at < patch.landmarks.length; at += 3) {
    const point = patch.landmarks.slice(at, at + 3);
    const { count, balls } = patches.index.search(point[0], point[1], point[2], ON_SPHERE);
    for (let hit = 0; hit < count; hit++) {
      const other = balls[hit] === patch.ball ? undefined : patches.at(balls[hit], point);
      if (other) sets.join(patch.id, other.id);
    }
  }
}

/** The patch that a ray along x first meets. */
function firstHit([x, y, z]: Point, patches: Patches, { positions, radii }: Balls): Patch | undefined {
  let [nearest, found]: [number, Patch | undefined] = [Infinity, undefined];
  for (let ball = 0; ball < radii.length; ball++) {
    const depth2 = radii[ball] ** 2 - (positions[3 * ball + 1] - y) ** 2 - (positions[3 * ball + 2] - z) ** 2;
    if (depth2 <= 0) continue;
    const entry = positions[3 * ball] - Math.sqrt(depth2);
    if (entry < x - ON_SPHERE || entry >= nearest) continue;
    const patch = patches.at(ball, [entry, y, z]);
    if (patch) [nearest, found] = [entry, patch];
  }
  return found;
}

/** Whether a point is in the box round a shell's atoms' centres, which holds all of a void. */
function boxTest({ patches }: Shell, { positions }: Balls): (point: Point) => boolean {
  const extreme = (pick: typeof Math.min) =>
    [0, 1, 2].map((k) => patches.map(({ ball }) => positions[3 * ball + k]).reduce((a, b) => pick(a, b)));
  const [low, high] = [extreme(Math.min), extreme(Math.max)];
  return (point) => point.every((x, k) => x >= low[k] && x <= high[k]);
}

/** Joins each cluster that floats in a void to that void: the solvent beyond its far end leads to the wall. */
function* joinIslands(shells: readonly Shell[], patches: Patches, sets: DisjointSets, balls: Balls): Steps<void> {
  const { positions, radii } = balls;
  const boxes = shells.filter(({ volume }) => volume < 0).map((shell) => boxTest(shell, balls));
  const clusters = shells.filter(({ volume }) => volume > 0);
  const farEnd = ({ ball }: Patch) => positions[3 * ball] + radii[ball];
  yield* inChunks('placing clusters', clusters.length, 16, (begin, end) => {
    for (const cluster of clusters.slice(begin, end)) {
      const last = cluster.patches.reduce((a, b) => (farEnd(b) > farEnd(a) ? b : a));
      const point = [farEnd(last), positions[3 * last.ball + 1], positions[3 * last.ball + 2]];
      const beyond = boxes.some((holds) => holds(point)) ? firstHit(point, patches, balls) : undefined;
      if (beyond) sets.join(last.id, beyond.id);
    }
  });
}

export function* findVoidsSteps(atoms: Balls, options: MeasureOptions = {}): Steps<Voids> {
  const balls = accessibleBalls(atoms, options);
  const patches = new Patches(balls);
  yield* patches.trace();
  const { all } = patches;
  const sets = new DisjointSets();
  yield* inChunks('joining patches', all.length, BALLS_PER_STEP, (begin, end) => {
    for (let id = begin; id < end; id++) joinAcrossArcs(all[id], patches, sets);
  });
  yield* joinIslands(shellsOf(all, sets, balls), patches, sets, balls);

  const voids: Void[] = [];
  const outer = { area: 0, volume: 0 };
  for (const { patches: members, area, volume } of shellsOf(all, sets, balls)) {
    if (volume < 0) {
      const lining = members.filter((patch) => patch.area > SMALLEST / members.length).map(({ ball }) => ball);
      voids.push({ area, volume: -volume, atoms: Int32Array.from(new Set(lining)).sort() });
    } else {
      outer.area += area;
      outer.volume += volume;
    }
  }
  return { voids: voids.sort((a, b) => b.volume - a.volume), outer };
}

/** Splits the solvent-accessible surface into the outer surface and the walls of each void. Exact, to rounding. */
export function findVoids(atoms: Balls, options?: MeasureOptions): Voids {
  return finish(findVoidsSteps(atoms, options));
}
