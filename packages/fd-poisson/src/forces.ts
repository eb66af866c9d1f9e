// Minus the derivative of the free energy by each atom's position (Gilson, Davis, Luty & McCammon 1993): the reaction
// field on its charge, and the pressures of the dielectric and of the ions on the surface that moves with it.
import { COULOMB, inChunks } from '@solvkit/core';
import type { Balls, Steps } from '@solvkit/core';
import { BallIndex, grow } from '@solvkit/geometry';
import type { Point } from '@solvkit/geometry';
import type { ExcludedSurface } from '@solvkit/surface';
import { senseOf } from './grid/cut-edges';
import { cutWeight } from './grid/equations';
import { dot, minus, spiralDirection, triple, unit } from './objects/vectors';
import type { GridSolution } from './one-grid';
import { GridField } from './potential-field';
import { SOLUTE, SOLVENT } from './solute/regions';
import { Salt } from './solver/salt';
import { solveSmall } from './grid/sampler';

/** A probe touches the atoms that are this near, in Å. */
const TOUCH = 1e-6;

/** Points on each atom's sphere at which the ions' pressure is taken. */
const ION_POINTS = 1000;

interface Contact {
  readonly atom: number;
  /** From the atom towards the probe. */
  readonly direction: Point;
}

/** The surface moves along its normal n by Σ λ·(direction·shift) over the atoms that hold the probe, where n = Σ λ·direction. */
function leverages(contacts: readonly Contact[], normal: Point): number[] {
  const size = contacts.length;
  const rows = Float64Array.from(
    contacts.flatMap((a) => [
      ...contacts.map((b) => dot(a.direction, b.direction) + (a === b ? 1e-6 : 0)),
      dot(a.direction, normal),
    ]),
  );
  solveSmall(rows, size);
  return contacts.map((_, i) => rows[i * (size + 1) + size]);
}

class SurfaceForces {
  readonly #solution: GridSolution;
  readonly #field: GridField;
  readonly #surface: ExcludedSurface;
  readonly #probe: number;
  readonly #grown: BallIndex;
  readonly #ionBalls: Balls;
  readonly #ionIndex: BallIndex;
  readonly #salt?: Salt;
  readonly #forces: Float64Array;
  readonly #out = new Float64Array(4);

  constructor(solution: GridSolution, surface: ExcludedSurface, balls: Balls, atoms: Balls, forces: Float64Array) {
    const { solute, medium } = solution.job;
    this.#solution = solution;
    this.#field = new GridField(solution);
    this.#surface = surface;
    this.#probe = solute.groove;
    this.#grown = new BallIndex(grow(balls, solute.groove));
    this.#ionBalls = grow(atoms, medium.ionRadius);
    this.#ionIndex = new BallIndex(this.#ionBalls);
    this.#salt = medium.nonlinear ? new Salt(medium.temperature, medium.ions) : undefined;
    this.#forces = forces;
  }

  /** The ions' excess pressure where the potential is u. */
  #osmotic(u: number): number {
    const { solventDielectric, kappa } = this.#solution.job.medium;
    const excess = this.#salt ? this.#salt.respond(u, new Float64Array(3))[0] : (u * u) / 2;
    return (solventDielectric * kappa * kappa * excess) / (4 * Math.PI);
  }

  #push(atom: number, direction: Point, inward: number): void {
    for (let k = 0; k < 3; k++) this.#forces[3 * atom + k] -= inward * direction[k];
  }

  /** The outward normal at a point of the surface, and the atoms that hold the probe there. */
  #touch(point: Float64Array): { normal: Point; contacts: Contact[] } | undefined {
    const centre = point.slice();
    if (this.#probe > 0 && this.#surface.nearestProbe(point, this.#probe + 1e-3, centre) === Infinity) return undefined;
    const { count, balls, offsets } = this.#grown.search(centre[0], centre[1], centre[2], TOUCH);
    const contacts = Array.from({ length: count }, (_, hit) => ({
      atom: balls[hit],
      direction: unit(triple((k) => -offsets[4 * hit + k])),
    }));
    if (count === 0) return undefined;
    return { contacts, normal: this.#probe > 0 ? unit(minus(centre, point)) : contacts[0].direction };
  }

  /** The pressure (1/ε_in − 1/ε_out)·Dₙ²/8π + (ε_out − ε_in)·Eₜ²/8π, on the piece of surface that one edge stands for. */
  addEdge(edge: number): void {
    const { model, potential, job } = this.#solution;
    const { edges, spacing: h } = model;
    const { soluteDielectric: inner, solventDielectric: outer, kappa } = job.medium;
    const point = edges.crossings.subarray(3 * edge, 3 * edge + 3);
    const touch = this.#touch(point);
    if (!touch) return;
    const { normal, contacts } = touch;
    const axis = edges.axes[edge];
    // The field along the surface is the same on both sides, and easier to read on that of higher permittivity.
    const read = this.#field.readGrid(point, outer > inner ? SOLVENT : SOLUTE, this.#out);
    const gradient = read.subarray(1);
    const tangential = triple((k) => dot(gradient, normal) * normal[k] - gradient[k]);
    const drop = potential[edges.inner[edge]] - potential[edges.outer[edge]];
    // Dₙ times the normal's part along the edge. Edges sample the surface in proportion to that part.
    const displacement = (cutWeight(model, edge) * (drop - h * senseOf(edges, edge) * tangential[axis])) / (h * h);
    const cubes = Math.abs(normal[0]) ** 3 + Math.abs(normal[1]) ** 3 + Math.abs(normal[2]) ** 3;
    const area = h * h * Math.abs(normal[axis]);
    const across = ((1 / inner - 1 / outer) * (h * displacement) ** 2) / cubes;
    let force = (across + (outer - inner) * dot(tangential, tangential) * area) / (8 * Math.PI);
    if (kappa > 0 && this.#ionIndex.search(point[0], point[1], point[2], -TOUCH).count === 0)
      force += this.#osmotic(read[0]) * area;
    for (const [i, share] of leverages(contacts, normal).entries())
      this.#push(contacts[i].atom, contacts[i].direction, share * force);
  }

  /** The ions' pressure on one atom's part of the surface that keeps them out, where that lies in the solvent. */
  addIonSphere(atom: number): void {
    const { positions, radii } = this.#ionBalls;
    const area = (4 * Math.PI * radii[atom] ** 2) / ION_POINTS;
    for (let i = 0; i < ION_POINTS; i++) {
      const direction = spiralDirection(i, ION_POINTS);
      const point = triple((k) => positions[3 * atom + k] + radii[atom] * direction[k]);
      if (this.#ionIndex.search(...point, -TOUCH).count > 0) continue;
      if (this.#surface.contains(triple((k) => point[k] - TOUCH * direction[k]))) continue;
      this.#push(atom, direction, area * this.#osmotic(this.#field.readGrid(point, SOLVENT, this.#out)[0]));
    }
  }
}

/** x, y and z for each atom, in kcal/(mol·Å). A cavity's wall stays put, so its charges feel the reaction field alone. */
export function* polarForces(solution: GridSolution): Steps<Float64Array> {
  const { solute, charged, molecule } = solution.job.solute;
  const { medium } = solution.job;
  const stage = 'summing the forces';
  const forces = new Float64Array(solute.positions.length);
  const [field, out] = [new GridField(solution), new Float64Array(4)];
  yield* inChunks(stage, charged.length, 500, (begin, end) => {
    for (let i = begin; i < end; i++) {
      field.read(solution.sources.positions.subarray(3 * i, 3 * i + 3), false, out);
      // A charge with no node of the solute near it is not seen by the grid at all.
      for (let k = 0; k < 3; k++) forces[3 * charged[i] + k] = -solution.sources.charges[i] * out[1 + k] || 0;
    }
  });
  if (molecule && solute.kind === 'molecule') {
    const surface = new SurfaceForces(solution, molecule.surface, molecule.balls, solute, forces);
    yield* inChunks(stage, solution.model.edges.count, 500, (begin, end) => {
      for (let edge = begin; edge < end; edge++) surface.addEdge(edge);
    });
    const pressed = medium.kappa > 0 && medium.ionRadius > 0 ? solute.radii.length : 0;
    yield* inChunks(stage, pressed, 1, (atom) => surface.addIonSphere(atom));
  }
  return forces.map((force) => COULOMB * force);
}
