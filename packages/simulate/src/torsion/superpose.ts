import { InputError } from '@solvkit/core';
import type { NamedAtoms } from '../mechanics/topology';
import { centroidOf, eigenvectors, inner, minus, pointAt, scaled, sumOf, wedge } from '../vectors';
import type { Vector } from '../vectors';
import { chooseResidues } from './choose';

export interface Superposition {
  /** Of N, CA and C, in Å. */
  readonly rmsd: number;
  /** All the atoms, moved onto the reference. */
  readonly positions: Float64Array;
}

const BACKBONE = ['N', 'CA', 'C'];

/** N, CA and C of each residue that has all three, whatever their order in the file. */
function backboneOf({ labels: { names, chains, residueNumbers, insertionCodes } }: NamedAtoms): number[] {
  const residues = new Map<string, number[]>();
  names.forEach((name, i) => {
    if (!BACKBONE.includes(name)) return;
    const key = `${chains[i]} ${residueNumbers[i]} ${insertionCodes[i]}`;
    residues.set(key, (residues.get(key) ?? [-1, -1, -1]).with(BACKBONE.indexOf(name), i));
  });
  return [...residues.values()].filter((atoms) => !atoms.includes(-1)).flat();
}

/**
 * The least-squares fit of one backbone on another, by Horn's (1987) quaternions. Residues pair off in order.
 *
 * @param residues those of `moving` to fit, as in 2-8,12-18; all if unset
 */
export function superpose(moving: NamedAtoms, reference: NamedAtoms, residues?: string): Superposition {
  const [own, theirs] = [backboneOf(moving), backboneOf(reference)];
  if (own.length !== theirs.length)
    throw new InputError(`the reference has ${theirs.length / 3} amino acids, but the structure has ${own.length / 3}`);
  const wanted = residues === undefined ? () => true : chooseResidues(residues, moving.labels, 'residues');
  const fitted = [...own.keys()].filter((k) => wanted(own[k]));
  if (fitted.length === 0) throw new InputError('there are no amino acids to superpose');
  const centred = ({ positions }: NamedAtoms, atoms: number[]) => {
    const points = fitted.map((k) => pointAt(positions, atoms[k]));
    const centre = centroidOf(Float64Array.from(points.flat()));
    return { centre, points: points.map((point) => minus(point, centre)) };
  };
  const [from, to] = [centred(moving, own), centred(reference, theirs)];
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = [0, 1, 2].map((j) =>
    [0, 1, 2].map((k) => from.points.reduce((sum, point, i) => sum + point[j] * to.points[i][k], 0)),
  );
  const [[w, x, y, z]] = eigenvectors([
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ]);
  const turn = (point: Vector) => {
    const twice = scaled(wedge([x, y, z], point), 2);
    return sumOf(point, scaled(twice, w), wedge([x, y, z], twice));
  };
  const squares = from.points
    .map((point, i) => minus(turn(point), to.points[i]))
    .reduce((sum, gap) => sum + inner(gap, gap), 0);
  const moved = moving.labels.names.flatMap((_, i) =>
    sumOf(turn(minus(pointAt(moving.positions, i), from.centre)), to.centre),
  );
  return { rmsd: Math.sqrt(squares / fitted.length), positions: Float64Array.from(moved) };
}
