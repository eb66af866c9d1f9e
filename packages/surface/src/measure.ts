import { finish, SOLUTE_FIELDS } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { measureUnionSteps, traceBoundary } from '@solvkit/power-diagram';
import type { Arc, UnionBoundary } from '@solvkit/power-diagram';
import type { SurfaceOptions } from './excluded-surface';
import { addConcavePatches } from './wedges';
import type { AddPatch } from './wedges';

export interface ExcludedOptions extends SurfaceOptions {
  /** Whether to share the totals among the atoms, which takes longer. */
  readonly perAtom?: boolean;
}

/** Of the solvent-excluded surface, in Å² and Å³. Voids count. */
export interface ExcludedMeasures {
  readonly area: number;
  readonly volume: number;
  /** The area's three parts: where the probe rests on one atom, rolls on two, and is wedged among three. */
  readonly contactArea: number;
  readonly toroidalArea: number;
  readonly concaveArea: number;
  /** With `perAtom`. A re-entrant point belongs to the atom that touches its probe nearest to it. */
  readonly atomAreas?: Float64Array;
  /** With `perAtom`. Each atom's own ball within its power cell, and a share of the gaps that no probe can enter. */
  readonly atomVolumes?: Float64Array;
}

/**
 * The area of a torus, per radian of its circle, from the circle's plane to `angle` on the probe, and the volume
 * between it and the circle. Both are odd in the angle. A torus that crosses its own axis starts at its cusp.
 */
function saddle(radius: number, probe: number, angle: number): [area: number, shell: number] {
  const size = Math.abs(angle);
  const cusp = radius < probe ? Math.min(size, Math.acos(radius / probe)) : 0;
  const [turn, rise] = [size - cusp, Math.sin(size) - Math.sin(cusp)];
  const area = probe * (radius * turn - probe * rise);
  const shell = (radius ** 3 * Math.tan(cusp)) / 6 + probe ** 2 * ((radius * turn) / 2 - (probe * rise) / 3);
  return angle < 0 ? [-area, -shell] : [area, shell];
}

/** Each sphere adds its own side of its tori, so that spheres which share one circle need not agree on partners. */
function addTori({ balls: { positions }, rims }: UnionBoundary, probe: number, add: AddPatch): void {
  const angleTo = (atom: number, { centre, axis, radius }: Arc) => {
    let behind = 0;
    for (let k = 0; k < 3; k++) behind += (centre[k] - positions[3 * atom + k]) * axis[k];
    return Math.atan2(behind, radius);
  };
  for (const arcs of rims.values()) {
    for (const arc of arcs) {
      const { balls, radius, sweep } = arc;
      const angle = angleTo(balls[0], arc);
      const [area, shell] = saddle(radius, probe, angle);
      // The area is shared halfway between the contacts, not at the circle's plane. Each side moves half the strip.
      const strip = rims.has(balls[1]) ? saddle(radius, probe, (angle + angleTo(balls[1], arc)) / 2)[0] / 2 : 0;
      add(balls[0], sweep * (area - strip), sweep * shell);
      add(balls[1], sweep * strip, 0);
    }
  }
}

/**
 * An atom's grown cell less the shell over its patches can be less than its own ball, even negative, since a hydrogen's
 * shell reaches into its neighbours' cells. So the excess over the ball only weights its share of the gaps between balls.
 */
function shareGaps(volumes: Float64Array, balls: Float64Array, total: number): void {
  const sum = (values: Float64Array) => values.reduce((a, b) => a + b, 0);
  const weights = volumes.map((volume, atom) => Math.max(0, volume - balls[atom]));
  const scale = Math.max(0, total - sum(balls)) / (sum(weights) || 1);
  volumes.set(weights.map((weight, atom) => balls[atom] + scale * weight));
}

/** `measureExcluded`, in steps that can be watched and cancelled. */
export function* measureExcludedSteps(
  atoms: Balls,
  { probe = SOLUTE_FIELDS.probe.default, perAtom = false }: ExcludedOptions = {},
): Steps<ExcludedMeasures> {
  const accessible = yield* measureUnionSteps(atoms, { probe });
  const atomAreas = new Float64Array(atoms.radii.length);
  const { atomVolumes } = accessible;
  let area = 0;
  let volume = accessible.volume;
  const add: AddPatch = (atom, part, shell) => {
    area += part;
    volume -= shell;
    atomAreas[atom] += part;
    atomVolumes[atom] -= shell;
  };
  accessible.atomAreas.forEach((exposed, atom) => {
    if (exposed === 0) return;
    const grown = atoms.radii[atom] + probe;
    const scale = atoms.radii[atom] / grown;
    add(atom, exposed * scale ** 2, (exposed * grown * (1 - scale ** 3)) / 3);
  });
  const contactArea = area;
  let toroidalArea = 0;
  if (probe > 0) {
    const boundary = yield* traceBoundary(atoms, { probe }, accessible.atomAreas);
    addTori(boundary, probe, add);
    toroidalArea = area - contactArea;
    yield* addConcavePatches(boundary.arcs, boundary.balls, probe, perAtom, add);
  }
  if (perAtom) shareGaps(atomVolumes, (yield* measureUnionSteps(atoms, { probe: 0 })).atomVolumes, volume);
  const concaveArea = area - contactArea - toroidalArea;
  return {
    area,
    volume: Math.max(0, volume),
    contactArea,
    toroidalArea,
    concaveArea,
    ...(perAtom && { atomAreas, atomVolumes }),
  };
}

/**
 * The area and volume of the solvent-excluded surface, from closed forms for its patches. Every probe position trims
 * them, those in voids too. The volume is the accessible volume less the shell within a probe radius of its surface.
 * Time and memory are linear.
 */
export function measureExcluded(atoms: Balls, options?: ExcludedOptions): ExcludedMeasures {
  return finish(measureExcludedSteps(atoms, options));
}
