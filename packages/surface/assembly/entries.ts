// The twin of src/crossing.ts: where a segment first enters the probes of one atom or one arc. A segment is its start,
// from the atom's or the arc's centre, and its step. Each function returns the earlier of that and `best`.
import { findRoots, QUARTIC, ROOTS, valueAt } from './quartic';
import { atoms, BALL, COS, inFrame, isExposed, RADIUS, SIN } from './tables';

export const SLACK: f64 = 1e-9;

export function enterPatch(atom: i32, x: f64, y: f64, z: f64, dx: f64, dy: f64, dz: f64, best: f64): f64 {
  const radius = load<f64>(atoms + BALL * atom, 24);
  const length2 = dx * dx + dy * dy + dz * dz;
  const along = x * dx + y * dy + z * dz;
  const discriminant = along * along - length2 * (x * x + y * y + z * z - radius * radius);
  if (discriminant < 0) return best;
  const t = (sqrt(discriminant) - along) / length2;
  return t >= -SLACK && t < best && isExposed(atom, x + t * dx, y + t * dy, z + t * dz) ? t : best;
}

/** @param space work space for a quartic */
export function enterArc(
  arc: usize,
  probe: f64,
  space: usize,
  fromX: f64,
  fromY: f64,
  fromZ: f64,
  stepX: f64,
  stepY: f64,
  stepZ: f64,
  best: f64,
): f64 {
  const radius = load<f64>(arc, RADIUS);
  const cos = load<f64>(arc, COS);
  const sin = load<f64>(arc, SIN);
  const x = inFrame(arc, 0, fromX, fromY, fromZ);
  const y = inFrame(arc, 1, fromX, fromY, fromZ);
  const z = inFrame(arc, 2, fromX, fromY, fromZ);
  const dx = inFrame(arc, 0, stepX, stepY, stepZ);
  const dy = inFrame(arc, 1, stepX, stepY, stepZ);
  const dz = inFrame(arc, 2, stepX, stepY, stepZ);
  const s2 = dx * dx + dy * dy + dz * dz;
  const s1 = x * dx + y * dy + z * dz;
  const s0 = x * x + y * y + z * z + radius * radius - probe * probe;
  for (let side: f64 = -1; side <= 1; side += 2) {
    const along = s1 - radius * (cos * dx + side * sin * dy);
    const discriminant = along * along - s2 * (s0 - 2 * radius * (cos * x + side * sin * y));
    if (discriminant < 0) continue;
    const t = (-along - sqrt(discriminant)) / s2;
    if (t >= -SLACK && t < best) best = t;
  }

  if (cos > 0) {
    const before = sin * x + cos * y;
    const after = sin * x - cos * y;
    if (before < 0 && before + best * (sin * dx + cos * dy) < 0) return best;
    if (after < 0 && after + best * (sin * dx - cos * dy) < 0) return best;
  }
  const gap = sqrt(x * x + y * y) - radius;
  const reach = probe + (best + SLACK) * sqrt(s2);
  if (gap * gap + z * z > reach * reach) return best;

  const ring = 4 * radius * radius;
  store<f64>(space + QUARTIC, s0 * s0 - ring * (x * x + y * y));
  store<f64>(space + QUARTIC, 4 * s0 * s1 - 2 * ring * (x * dx + y * dy), 8);
  store<f64>(space + QUARTIC, 4 * s1 * s1 + 2 * s0 * s2 - ring * (dx * dx + dy * dy), 16);
  store<f64>(space + QUARTIC, 4 * s1 * s2, 24);
  store<f64>(space + QUARTIC, s2 * s2, 32);
  for (let root = 0, count = findRoots(space, -SLACK, best); root < count; root++) {
    const t = load<f64>(space + 8 * root, ROOTS);
    const u = x + t * dx;
    const v = y + t * dy;
    if (valueAt(space, 3, t) <= 0 && u >= cos * sqrt(u * u + v * v)) return t;
  }
  return best;
}
