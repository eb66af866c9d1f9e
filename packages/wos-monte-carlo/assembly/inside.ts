// The walk in subdomains: from ball to ball by the Poisson kernel, until it is on the solute's surface.
import { dot, laneOf, least, total } from './lanes';
import { drawnX, drawnY, drawOnCircle } from './random';
import { BLOCK, cellAt, cells, CHARGES, NEIGHBOURS } from './scene';

/** Where the last jump ended, and the address of the ball whose sphere that is on, or 0. */
export let endX: f64 = 0;
export let endY: f64 = 0;
export let endZ: f64 = 0;
export let endBall: usize = 0;

/** Jumps made so far, as a measure of work that is the same on every machine. */
export let jumps: f64 = 0;

/** A point must be deeper in a ball than this share of its radius, or it could pass for ever between twins. */
const SKIN = 1e-10;

/** The least square of a distance from a charge, in Å², where single precision could round it to zero. */
const CORE: f32 = 1e-20;

/**
 * Jumps from a point, given from a sphere's centre, to where Brownian motion first meets the sphere: from inside or,
 * given that it does, from outside. `share` is uniform from 0 to 1, and (`cos`, `sin`) uniform on the circle.
 */
// @inline
export function jumpToSphere(x: f64, y: f64, z: f64, radius: f64, share: f64, cos: f64, sin: f64): void {
  const distance = sqrt(x * x + y * y + z * z);
  const inverse = distance > 0 ? 1 / distance : 0;
  x *= inverse;
  y *= inverse;
  z = distance > 0 ? z * inverse : 1;
  // The inverse of the distance jumped is uniform. This is 1 − cos θ for that, with nothing cancelling.
  const t = distance < radius ? distance / radius : radius * inverse;
  const u = 2 * share - 1;
  const drop = ((1 - t) * (1 - t) * (1 - u) * (2 + t + t * u)) / (2 * (1 + t * u) * (1 + t * u));
  const along = radius * (1 - drop);
  const across = radius * sqrt(abs(drop * (2 - drop)));
  // The frame of Duff et al. (2017).
  const sign = copysign<f64>(1, z);
  const shear = -1 / (sign + z);
  endX = along * x + across * (cos * (1 + sign * x * x * shear) + sin * x * y * shear);
  endY = along * y + across * (cos * sign * x * y * shear + sin * (sign + y * y * shear));
  endZ = along * z - across * (cos * sign * x + sin * y);
  jumps++;
}

/** The ball that holds a point most deeply, by its power; 0 if there is none. */
function deepestBall(x: f64, y: f64, z: f64): usize {
  const cell = cellAt(x, y, z);
  if (cell < 0) return 0;
  let deepest: usize = 0;
  let lowest: f64 = 0;
  for (let at = load<usize>(cells + 12 * cell), end = load<usize>(cells + 12 * cell, 4); at < end; at += 4) {
    const ball = load<usize>(at);
    const dx = x - load<f64>(ball);
    const dy = y - load<f64>(ball, 8);
    const dz = z - load<f64>(ball, 16);
    const radius = load<f64>(ball, 24) * (1 - SKIN);
    const power = dx * dx + dy * dy + dz * dz - radius * radius;
    deepest = select<usize>(ball, deepest, power < lowest);
    lowest = select<f64>(power, lowest, power < lowest);
  }
  return deepest;
}

/**
 * Adds a ball's centre to the end of a jump within it, and returns the ball that holds that point most deeply, or 0.
 * The ball's neighbours decide, in single precision, unless the point is within rounding of the surface.
 */
// @inline
export function landOn(ball: usize): usize {
  const x = f32x4.splat(f32(endX));
  const y = f32x4.splat(f32(endY));
  const z = f32x4.splat(f32(endZ));
  endX += load<f64>(ball);
  endY += load<f64>(ball, 8);
  endZ += load<f64>(ball, 16);
  endBall = ball;
  const list = load<usize>(ball, NEIGHBOURS);
  let powers = f32x4.splat(Infinity);
  let balls = i32x4.splat(0);
  for (let at = list + 16, end = load<usize>(ball, NEIGHBOURS + 4); at < end; at += BLOCK) {
    const power = f32x4.add(v128.load(at, 48), dot(x, y, z, v128.load(at), v128.load(at, 16), v128.load(at, 32)));
    balls = v128.bitselect(v128.load(at, 64), balls, f32x4.lt(power, powers));
    powers = f32x4.pmin(powers, power);
  }
  const lowest = least(powers);
  const doubt = load<f32>(list);
  if (lowest < -doubt) return laneOf(balls, powers, lowest);
  return lowest > doubt ? 0 : deepestBall(endX, endY, endZ);
}

/** The potential of a ball's own charges at a point given from its centre, were its sphere grounded. */
// @inline
function groundedPotential(ball: usize, x: f64, y: f64, z: f64): f64 {
  const depth = f32x4.splat(f32(1 - (x * x + y * y + z * z) / (load<f64>(ball, 24) * load<f64>(ball, 24))));
  let sum = f32x4.splat(0);
  for (let at = load<usize>(ball, CHARGES), end = load<usize>(ball, CHARGES + 4); at < end; at += BLOCK) {
    const dx = f32x4.sub(f32x4.splat(f32(x)), v128.load(at));
    const dy = f32x4.sub(f32x4.splat(f32(y)), v128.load(at, 16));
    const dz = f32x4.sub(f32x4.splat(f32(z)), v128.load(at, 32));
    const direct2 = f32x4.pmax(dot(dx, dy, dz, dx, dy, dz), f32x4.splat(CORE));
    const more = f32x4.mul(depth, v128.load(at, 48));
    const direct = f32x4.sqrt(direct2);
    const image = f32x4.sqrt(f32x4.add(direct2, more));
    // 1/direct − 1/image, with nothing cancelling.
    const below = f32x4.mul(f32x4.mul(direct, image), f32x4.add(direct, image));
    sum = f32x4.add(sum, f32x4.div(f32x4.mul(v128.load(at, 64), more), below));
  }
  return total(sum);
}

/** As `walkInside`, from the end of the last jump, which is in `ball` or, if that is 0, on the surface. */
export function walkOn(ball: usize): f64 {
  let score: f64 = 0;
  for (; ball !== 0; ball = landOn(ball)) {
    const dx = endX - load<f64>(ball);
    const dy = endY - load<f64>(ball, 8);
    const dz = endZ - load<f64>(ball, 16);
    score += groundedPotential(ball, dx, dy, dz);
    const share = drawOnCircle();
    jumpToSphere(dx, dy, dz, load<f64>(ball, 24), share, drawnX, drawnY);
  }
  return score;
}

/**
 * Walks from a point to the solute's surface. Returns a score whose mean is the potential at the point, were that
 * surface grounded. The paper scores the Coulomb potential of all charges at both ends; each ball's own Green's
 * function has the same mean, and needs only the charges in that ball.
 */
export function walkInside(x: f64, y: f64, z: f64): f64 {
  endX = x;
  endY = y;
  endZ = z;
  endBall = 0;
  return walkOn(deepestBall(x, y, z));
}
