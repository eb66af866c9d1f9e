// AssemblyScript. The exposed arcs as Mumenthaler & Braun (1995) find them: from every pair of circles.
import { neighbours } from '../../geometry/assembly/neighbours';
import {
  arcCount,
  CAP,
  Circle,
  CIRCLE_BYTES,
  circleAt,
  circleCount,
  clearRegion,
  cut,
  findCap,
  WHOLE_SPHERE,
} from './region';

/** A cap is inside another only if by more than this in the cosine: nearer ties are settled when they meet. */
const CLEARLY: f64 = 1e-9;

/** Whether the angle between the axes is less than Θ of the outer cap less Θ of the inner. `ux` holds sin Θ. */
function isInside(inner: Circle, outer: Circle): bool {
  const cosine = inner.x * outer.x + inner.y * outer.y + inner.z * outer.z;
  return cosine > inner.g * outer.g + inner.ux * outer.ux + CLEARLY && inner.g > outer.g;
}

/** Finds the exposed region of a sphere with `count` neighbours. False if there is none. */
export function crossCircles(slot: i32, count: i32): bool {
  clearRegion();
  let caps = 0;
  for (let k = 0; k < count; k++) {
    const cap = circleAt(caps);
    const found = findCap(slot, load<i32>(neighbours + 4 * k), cap);
    if (found === WHOLE_SPHERE) return false;
    if (found !== CAP) continue;
    cap.ux = Math.sqrt((1 - cap.g) * (1 + cap.g));
    caps++;
  }
  // The paper's first step drops the circles that lie wholly within another's cap.
  for (let k = caps - 1; k >= 0; k--) {
    for (let j = 0; j < caps; j++) {
      if (!isInside(circleAt(k), circleAt(j))) continue;
      memory.copy(changetype<usize>(circleAt(k)), changetype<usize>(circleAt(--caps)), CIRCLE_BYTES);
      break;
    }
  }
  // Its second buries each circle between the points where it enters and leaves each other one.
  for (let k = 0; k < caps; k++) {
    if (circleCount < k)
      memory.copy(changetype<usize>(circleAt(circleCount)), changetype<usize>(circleAt(k)), CIRCLE_BYTES);
    cut();
    if (arcCount === 0) return false;
  }
  return true;
}
