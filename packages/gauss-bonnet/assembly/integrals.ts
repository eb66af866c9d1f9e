// AssemblyScript. What the exposed arcs enclose. src/arc-integrals.ts is its plain twin, and explains the formulas.
import { ballAt, rowAt, weightOf, writeNumber, writeVector } from '../../geometry/assembly/neighbours';
import { atan2 } from './atan2';
import { arcAt, arcCount, circleAt, circleCount } from './region';

/** The workspace's input, and its outputs. */
const WEIGHTS = 0;
const AREAS = 0;
const AREA_GRADIENT = 1;
const VOLUME_GRADIENT = 2;

const SMALL_CAP: f64 = 0.999;
const TRIAL_POLES = 32;
const COS_GOLDEN_ANGLE: f64 = -0.7373688780783197;
const SIN_GOLDEN_ANGLE: f64 = 0.6754902942615238;

let poleX: f64 = 0;
let poleY: f64 = 0;
let poleZ: f64 = 0;

/** Puts the pole well away from the arcs, and says whether it is exposed. */
function placePole(): bool {
  let largest = circleAt(0);
  for (let k = 1; k < circleCount; k++) if (circleAt(k).g < largest.g) largest = circleAt(k);
  if (circleCount > 0 && largest.g < SMALL_CAP) {
    poleX = largest.x;
    poleY = largest.y;
    poleZ = largest.z;
    return false;
  }
  let exposed = true;
  for (let trial = 0, best: f64 = -1, cos: f64 = 1, sin: f64 = 0; trial < TRIAL_POLES && best < 0.1; trial++) {
    const z = 1 - <f64>(2 * trial + 1) / TRIAL_POLES;
    const x = Math.sqrt(1 - z * z) * cos;
    const y = Math.sqrt(1 - z * z) * sin;
    const turned = cos * COS_GOLDEN_ANGLE - sin * SIN_GOLDEN_ANGLE;
    sin = sin * COS_GOLDEN_ANGLE + cos * SIN_GOLDEN_ANGLE;
    cos = turned;
    let clearance: f64 = 1;
    let buried = false;
    for (let k = 0; k < circleCount; k++) {
      const circle = circleAt(k);
      const depth = circle.x * x + circle.y * y + circle.z * z - circle.g;
      clearance = min(clearance, abs(depth));
      if (depth > 0) buried = true;
    }
    if (clearance <= best) continue;
    best = clearance;
    exposed = !buried;
    poleX = x;
    poleY = y;
    poleZ = z;
  }
  return exposed;
}

export function writeBuried(slot: i32): void {
  const ball = ballAt(slot);
  writeNumber(AREAS, ball, 0);
  writeVector(AREA_GRADIENT, ball, 0, 0, 0);
  writeVector(VOLUME_GRADIENT, ball, 0, 0, 0);
}

/** Writes a sphere's area, and the derivatives by its position of the weighted area and of the volume. */
export function integrate(slot: i32): void {
  const ball = ballAt(slot);
  const r = rowAt(slot).radius;
  const weight = weightOf(WEIGHTS, ball);
  let area = placePole() ? 4 * Math.PI : 0;
  let normalX: f64 = 0;
  let normalY: f64 = 0;
  let normalZ: f64 = 0;
  let gradientX: f64 = 0;
  let gradientY: f64 = 0;
  let gradientZ: f64 = 0;
  for (let index = 0; index < arcCount; index++) {
    const arc = arcAt(index);
    const c = arc.circle;
    const g = c.g;
    const sinHalf = arc.high - arc.low;
    const cosHalf = 1 + arc.low * arc.high;
    const cosMiddle = 1 - arc.low * arc.high;
    const sinMiddle = arc.low + arc.high;
    const middleX = cosMiddle * c.ux + sinMiddle * c.vx;
    const middleY = cosMiddle * c.uy + sinMiddle * c.vy;
    const middleZ = cosMiddle * c.uz + sinMiddle * c.vz;
    const height = poleX * c.x + poleY * c.y + poleZ * c.z;
    const adjacent = (1 - g * height) * cosHalf - (poleX * middleX + poleY * middleY + poleZ * middleZ);
    const halves = atan2(f64x2(sinHalf, (g - height) * sinHalf), f64x2(cosHalf, adjacent));
    const phi = 2 * f64x2.extract_lane(halves, 0);
    area += phi * g - 2 * f64x2.extract_lane(halves, 1);

    const chord = (2 * sinHalf) / (sinHalf * sinHalf + cosHalf * cosHalf);
    const normalRadial = 0.5 * g * chord;
    const normalAxial = -0.5 * (1 - g * g) * phi;
    normalX += normalRadial * middleX + normalAxial * c.x;
    normalY += normalRadial * middleY + normalAxial * c.y;
    normalZ += normalRadial * middleZ + normalAxial * c.z;
    const slide = (weight * r - weightOf(WEIGHTS, ballAt(c.slot)) * rowAt(c.slot).radius) / c.distance;
    const radial = slide * chord;
    const axial = phi * (slide * g - weight * r);
    gradientX += radial * middleX + axial * c.x;
    gradientY += radial * middleY + axial * c.y;
    gradientZ += radial * middleZ + axial * c.z;
  }
  writeNumber(AREAS, ball, r * r * max(0, area));
  writeVector(AREA_GRADIENT, ball, gradientX, gradientY, gradientZ);
  writeVector(VOLUME_GRADIENT, ball, r * r * normalX, r * r * normalY, r * r * normalZ);
}
