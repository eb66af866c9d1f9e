// A rigid body whose whole state is its atoms' positions and velocities.
import { AXES, centroidOf, inner, minus, norm, pointAt, scaled, sumOf, turned, wedge } from '../vectors';
import type { Vector } from '../vectors';

/** Rounds of the implicit midpoint rule. Each gains as many digits as the turn in a step is small. */
const ROUNDS = 6;

/** A body is straight if its inertia's determinant is less than this share of its trace cubed. */
const STRAIGHT = 1e-12;

const spun = (a: Vector, spin: Vector, time: number) =>
  norm(spin) > 0 ? turned(a, scaled(spin, 1 / norm(spin)), norm(spin) * time) : a;

/** The body's motion, and the function from an angular momentum to its angular velocity. */
function motionOf(positions: Float64Array, velocities: Float64Array, masses: Float64Array) {
  const [centre, velocity] = [centroidOf(positions, masses), centroidOf(velocities, masses)];
  const arms = Array.from(masses, (_, i) => minus(pointAt(positions, i), centre));
  const moment = (speed: (i: number) => Vector) =>
    arms.reduce<Vector>((sum, arm, i) => sumOf(sum, scaled(wedge(arm, speed(i)), masses[i])), [0, 0, 0]);
  const inertia = AXES.map((axis) => moment((i) => wedge(axis, arms[i])));
  // An ion or a straight molecule has axes without inertia. It has no angular momentum about them, so any will do.
  const trace = inertia[0][0] + inertia[1][1] + inertia[2][2];
  const straight = inner(inertia[0], wedge(inertia[1], inertia[2])) <= STRAIGHT * trace ** 3;
  const longest = arms.reduce((best, arm) => (norm(arm) > norm(best) ? arm : best));
  const [a, b, c] =
    masses.length === 1 ? AXES : inertia.map((row, k) => sumOf(row, scaled(longest, straight ? longest[k] : 0)));
  const cofactors = [wedge(b, c), wedge(c, a), wedge(a, b)];
  const determinant = inner(a, cofactors[0]);
  const spinOf = (momentum: Vector) => sumOf(...cofactors.map((row, k) => scaled(row, momentum[k] / determinant)));
  const momentum = moment((i) => minus(pointAt(velocities, i), velocity));
  return { centre, velocity, arms, momentum, spinOf, straight };
}

/** 3 for an ion, 5 for a straight molecule and 6 for any other. */
export const freedomOf = (positions: Float64Array, masses: Float64Array): number =>
  masses.length === 1 ? 3 : motionOf(positions, positions, masses).straight ? 5 : 6;

/** Replaces the velocities by the rigid motion with the same momentum and angular momentum. */
export function constrainBody(positions: Float64Array, velocities: Float64Array, masses: Float64Array): void {
  const { velocity, arms, momentum, spinOf } = motionOf(positions, velocities, masses);
  const spin = spinOf(momentum);
  arms.forEach((arm, i) => velocities.set(sumOf(velocity, wedge(spin, arm)), 3 * i));
}

/** Free flight for `time` ps, at the angular velocity that the body has halfway. It is reversible. */
export function driftBody(positions: Float64Array, velocities: Float64Array, masses: Float64Array, time: number): void {
  const { centre, velocity, arms, momentum, spinOf } = motionOf(positions, velocities, masses);
  const spinAfter = (spin: Vector, span: number) => spun(spinOf(spun(momentum, spin, -span)), spin, span);
  let spin = spinOf(momentum);
  for (let round = 0; round < ROUNDS; round++) spin = spinAfter(spin, time / 2);
  const last = spinAfter(spin, time);
  arms.forEach((before, i) => {
    const arm = spun(before, spin, time);
    positions.set(sumOf(centre, scaled(velocity, time), arm), 3 * i);
    velocities.set(sumOf(velocity, wedge(last, arm)), 3 * i);
  });
}
