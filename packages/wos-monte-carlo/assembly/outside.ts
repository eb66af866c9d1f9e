// The walk in the solvent and across the boundary.
//
// A step goes in a random direction, by a radius r, and stops at the first sphere that it meets. By Green's identity
// on the ball of radius r, the walk then goes on into the solute with probability ε_solute/ε_solvent, and else stays
// at the sphere. This is exact so long as no ray can leave a ball that it has entered. On the surface no radius is
// that small, so there it has a floor, at the cost of a bias of the order of its square. Creases need no special
// care, and there is no absorbing layer.
import { endBall, endX, endY, endZ, jumpToSphere, walkInside } from './inside';
import { dot, laneOf, least } from './lanes';
import { drawDirection, drawnX, drawnY, drawnZ, drawOnCircle, uniform } from './random';
import { cellAt, cells, clearanceBeyond, clearances, enclosing, reach, SINGLES } from './scene';
import { addScore, firstWeight, saltIsSpent, scaleWeights, screenStep } from './weights';

/** Steps made so far. */
export let steps: f64 = 0;

/** ε_solute/ε_solvent; the floor on a step, over the ball's radius; and the longest step near the solute. */
let contrast: f64 = 0;
let floor2: f64 = 0;
let longest: f64 = 0;

let x: f64 = 0;
let y: f64 = 0;
let z: f64 = 0;
/** The ball whose sphere the walk is on, or 0. */
let on: usize = 0;

/** A walk whose weight has fallen to this share of its first plays roulette, for double or nothing. */
const FAINT = 0.4;

/** The most that a step can be of the distance to a charge, squared. Steps that reach one give an infinite variance. */
const SHORT_OF_CHARGE = 0.4;

export function useRules(ratio: f64, floor: f64, longestStep: f64): void {
  contrast = ratio;
  floor2 = floor * floor;
  longest = min(reach, longestStep);
}

/**
 * Gives the walk its `chance` to pass through the solute from a point. Passages are rare and hold all of the score,
 * so every one is scored for its due share, taken or not. Returns whether this one was taken.
 */
function offerPassage(chance: f64, fromX: f64, fromY: f64, fromZ: f64): bool {
  addScore(chance * walkInside(fromX, fromY, fromZ));
  if (uniform() >= chance) return false;
  x = endX;
  y = endY;
  z = endZ;
  on = endBall;
  return true;
}

/** What `survey` finds beside the radius: the first ball that the ray meets, or 0. */
let target: usize = 0;

/**
 * The radius of a step among the listed balls. It looks at four at a time, in single precision, and may run on into
 * the next list, where a ball more does no harm.
 */
function survey(first: usize, last: usize, dx: f64, dy: f64, dz: f64): f64 {
  const zero = f32x4.splat(0);
  let floored2 = f32x4.splat(f32(longest * longest));
  let exact2 = floored2;
  let centre2 = f32x4.splat(Infinity);
  let hits = centre2;
  let targets = zero;
  for (let at = first; at < last; at += 16) {
    const a = v128.load(load<usize>(at), SINGLES);
    const b = v128.load(load<usize>(at, 4), SINGLES);
    const c = v128.load(load<usize>(at, 8), SINGLES);
    const d = v128.load(load<usize>(at, 12), SINGLES);
    const lowAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const lowCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const highAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const highCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    const cx = f32x4.sub(v128.shuffle<f64>(lowAB, lowCD, 0, 2), f32x4.splat(f32(x)));
    const cy = f32x4.sub(v128.shuffle<f64>(lowAB, lowCD, 1, 3), f32x4.splat(f32(y)));
    const cz = f32x4.sub(v128.shuffle<f64>(highAB, highCD, 0, 2), f32x4.splat(f32(z)));
    const radius2 = v128.shuffle<f64>(highAB, highCD, 1, 3);
    const distance2 = dot(cx, cy, cz, cx, cy, cz);
    // The square of the distance to the ball's horizon.
    const power = f32x4.sub(distance2, radius2);
    floored2 = f32x4.pmin(floored2, f32x4.pmax(power, f32x4.mul(radius2, f32x4.splat(f32(floor2)))));
    exact2 = f32x4.pmin(exact2, power);
    centre2 = f32x4.pmin(centre2, distance2);
    const ahead = dot(cx, cy, cz, f32x4.splat(f32(dx)), f32x4.splat(f32(dy)), f32x4.splat(f32(dz)));
    // A ray that misses gives NaN, which is less than nothing.
    const hit = f32x4.sub(ahead, f32x4.sqrt(f32x4.sub(f32x4.mul(ahead, ahead), power)));
    const nearer = v128.and(f32x4.lt(hit, hits), f32x4.gt(ahead, zero));
    hits = v128.bitselect(hit, hits, nearer);
    targets = v128.bitselect(v128.load(at), targets, nearer);
  }
  target = laneOf(targets, hits, least(hits));
  // Every charge is at a ball's centre, and near one the field changes too fast for the usual floor.
  const nearest2 = f64(least(centre2));
  const step2 = min(f64(least(floored2)), max(f64(least(exact2)), 2 * floor2 * nearest2));
  return sqrt(min(step2, SHORT_OF_CHARGE * nearest2));
}

/** How far along a ray a ball's sphere is, in full precision. */
// @inline
function distanceTo(ball: usize, dx: f64, dy: f64, dz: f64): f64 {
  const cx = load<f64>(ball) - x;
  const cy = load<f64>(ball, 8) - y;
  const cz = load<f64>(ball, 16) - z;
  const ahead = cx * dx + cy * dy + cz * dz;
  const power = cx * cx + cy * cy + cz * cz - load<f64>(ball, 24) * load<f64>(ball, 24);
  return max(0, ahead - sqrt(max(0, ahead * ahead - power)));
}

function stepAmongBalls(first: usize, last: usize): void {
  drawDirection();
  const outward =
    on === 0
      ? 1
      : copysign<f64>(
          1,
          (x - load<f64>(on)) * drawnX + (y - load<f64>(on, 8)) * drawnY + (z - load<f64>(on, 16)) * drawnZ,
        );
  const dx = outward * drawnX;
  const dy = outward * drawnY;
  const dz = outward * drawnZ;
  const r = survey(first, last, dx, dy, dz);
  const hit = target === 0 || target === on ? Infinity : distanceTo(target, dx, dy, dz);
  if (on !== 0 && offerPassage(contrast / (1 + contrast), x - r * dx, y - r * dy, z - r * dz)) return;
  const t = min(hit, r);
  screenStep(t, r);
  if (hit < r && offerPassage(contrast, x + r * dx, y + r * dy, z + r * dz)) return;
  x += t * dx;
  y += t * dy;
  z += t * dz;
  on = hit < r ? target : 0;
}

/** Without salt a distant walk escapes, or returns in one jump (the paper's figure 4). Returns whether it returned. */
function returnFromInfinity(distance: f64): bool {
  if (uniform() * distance > enclosing) return false;
  const share = drawOnCircle();
  jumpToSphere(x, y, z, enclosing, share, drawnX, drawnY);
  x = endX;
  y = endY;
  z = endZ;
  return true;
}

/** Walks from a point of the solvent or the surface to the end. The mean of its scores is the potential. */
export function walkOutside(fromX: f64, fromY: f64, fromZ: f64, ball: usize): void {
  x = fromX;
  y = fromY;
  z = fromZ;
  on = ball;
  for (const faint = FAINT * firstWeight(); ; steps++) {
    while (firstWeight() < faint) {
      if (uniform() < 0.5) return;
      scaleWeights(2);
    }
    const cell = cellAt(x, y, z);
    if (cell >= 0 && load<usize>(cells + 12 * cell) < load<usize>(cells + 12 * cell, 8)) {
      stepAmongBalls(load<usize>(cells + 12 * cell), load<usize>(cells + 12 * cell, 8));
      continue;
    }
    const distance = sqrt(x * x + y * y + z * z);
    if (distance > 1.1 * enclosing && saltIsSpent()) {
      if (returnFromInfinity(distance)) continue;
      return;
    }
    const r = cell < 0 ? clearanceBeyond(x, y, z) : f64(load<f32>(clearances + 4 * cell));
    drawDirection();
    screenStep(r, r);
    x += r * drawnX;
    y += r * drawnY;
    z += r * drawnZ;
    on = 0;
  }
}
