// The walk in subdomains: from ball to ball by the Poisson kernel, until it is on the solute's surface.
import { drawnX, drawnY, drawOnCircle, uniform } from './random';
import { cellAt, cells, CHARGES, ROW } from './scene';

/** Where the last jump ended, and the address of the ball whose sphere that is on, or 0. */
export let endX: f64 = 0;
export let endY: f64 = 0;
export let endZ: f64 = 0;
export let endBall: usize = 0;

/** Jumps made so far, as a measure of work that is the same on every machine. */
export let jumps: f64 = 0;

/** A point must be deeper in a ball than this share of its radius, or it could pass for ever between twins. */
const SKIN = 1e-10;

/**
 * Jumps from a point, given from a sphere's centre, to where Brownian motion first meets the sphere: from inside or,
 * given that it does, from outside. `share` is uniform from 0 to 1, and (`cos`, `sin`) uniform on the circle.
 */
export function jumpToSphere(x: f64, y: f64, z: f64, radius: f64, share: f64, cos: f64, sin: f64): void {
  const distance = sqrt(x * x + y * y + z * z);
  const inverse = distance > 0 ? 1 / distance : 0;
  x *= inverse;
  y *= inverse;
  z = distance > 0 ? z * inverse : 1;
  // The inverse of the distance jumped is uniform. This is 1 − cos θ for that, with nothing cancelling.
  const t = min(distance / radius, radius * inverse);
  const u = 2 * share - 1;
  const drop = ((1 - t) * (1 - t) * (1 - u) * (2 + t + t * u)) / (2 * (1 + t * u) * (1 + t * u));
  const along = radius * (1 - drop);
  const across = radius * sqrt(max(0, drop * (2 - drop)));
  // The frame of Duff et al. (2017).
  const sign = copysign<f64>(1, z);
  const shear = -1 / (sign + z);
  endX = along * x + across * (cos * (1 + sign * x * x * shear) + sin * x * y * shear);
  endY = along * y + across * (cos * sign * x * y * shear + sin * (sign + y * y * shear));
  endZ = along * z - across * (cos * sign * x + sin * y);
  jumps++;
}

/** Adds a ball's centre to the end of a jump within it. */
// @inline
export function landOn(ball: usize): void {
  endX += load<f64>(ball);
  endY += load<f64>(ball, 8);
  endZ += load<f64>(ball, 16);
  endBall = ball;
}

/** The ball that holds a point most deeply, by its power; 0 if there is none. */
// @inline
function deepestBall(x: f64, y: f64, z: f64): usize {
  const cell = cellAt(x, y, z);
  if (cell < 0) return 0;
  let deepest: usize = 0;
  let least: f64 = 0;
  for (let at = load<usize>(cells + 12 * cell), end = load<usize>(cells + 12 * cell, 4); at < end; at += 4) {
    const ball = load<usize>(at);
    const dx = x - load<f64>(ball);
    const dy = y - load<f64>(ball, 8);
    const dz = z - load<f64>(ball, 16);
    const radius = load<f64>(ball, 24) * (1 - SKIN);
    const power = dx * dx + dy * dy + dz * dz - radius * radius;
    deepest = select<usize>(ball, deepest, power < least);
    least = select<f64>(power, least, power < least);
  }
  return deepest;
}

/** The potential of a ball's own charges at a point given from its centre, were its sphere grounded. */
// @inline
function groundedPotential(ball: usize, x: f64, y: f64, z: f64): f64 {
  const radius2 = load<f64>(ball, 24) * load<f64>(ball, 24);
  const depth = 1 - (x * x + y * y + z * z) / radius2;
  let sum: f64 = 0;
  for (let at = load<usize>(ball, CHARGES), end = load<usize>(ball, CHARGES + 4); at < end; at += ROW) {
    const qx = load<f64>(at);
    const qy = load<f64>(at, 8);
    const qz = load<f64>(at, 16);
    const direct2 = (x - qx) * (x - qx) + (y - qy) * (y - qy) + (z - qz) * (z - qz);
    const inverses = f64x2.div(
      f64x2.splat(1),
      f64x2.sqrt(f64x2(direct2, direct2 + depth * (radius2 - qx * qx - qy * qy - qz * qz))),
    );
    sum += load<f64>(at, 24) * (f64x2.extract_lane(inverses, 0) - f64x2.extract_lane(inverses, 1));
  }
  return sum;
}

/**
 * Walks from a point to the solute's surface. Returns a score whose mean is the potential at the point, were that
 * surface grounded. The paper scores the Coulomb potential of all charges at both ends; each ball's own Green's
 * function has the same mean, and needs only the charges in that ball.
 *
 * @param on the ball whose sphere the point is on, or 0
 */
export function walkInside(x: f64, y: f64, z: f64, on: usize): f64 {
  endX = x;
  endY = y;
  endZ = z;
  endBall = on;
  let score: f64 = 0;
  for (let ball = deepestBall(x, y, z); ball !== 0; ball = deepestBall(endX, endY, endZ)) {
    const dx = endX - load<f64>(ball);
    const dy = endY - load<f64>(ball, 8);
    const dz = endZ - load<f64>(ball, 16);
    score += groundedPotential(ball, dx, dy, dz);
    drawOnCircle();
    jumpToSphere(dx, dy, dz, load<f64>(ball, 24), uniform(), drawnX, drawnY);
    landOn(ball);
  }
  return score;
}
