// AssemblyScript. Shrake and Rupley's test points, sixteen at a time. A point that single precision cannot place is
// tested again in double, so the count is exact.
import { ballAt, input, writeNumber } from '../../geometry/assembly/neighbours';
import { CAP, circleAt, findCap, WHOLE_SPHERE } from './region';
import { capG, capSlots, capX, capY, capZ, excess, findRoughCaps } from './rough-caps';

/** The workspace's inputs: the points as rows of doubles and as blocks of singles, and the width of the edge. */
const POINTS = 0;
const BLOCKS = 1;
const EDGE = 2;
/** Its outputs: how many points are exposed, and how many are near the edge of the exposed region. */
const EXPOSED = 0;
const NEAR_EDGE = 1;

/** A block is x, y and z of four points. */
const BLOCK_BYTES = 48;

function isExposed(slot: i32, caps: i32, point: i32): bool {
  const at = input(POINTS) + 24 * point;
  const cap = circleAt(0);
  for (let k = 0; k < caps; k++) {
    const found = findCap(slot, load<i32>(capSlots + 4 * k), cap);
    if (found === WHOLE_SPHERE) return false;
    if (found === CAP && cap.x * load<f64>(at) + cap.y * load<f64>(at, 8) + cap.z * load<f64>(at, 16) >= cap.g)
      return false;
  }
  return true;
}

// @inline
function deepen(depth: v128, block: usize, x: v128, y: v128, z: v128, g: v128): v128 {
  const xy = f32x4.add(f32x4.mul(load<v128>(block), x), f32x4.mul(load<v128>(block, 16), y));
  return f32x4.pmax(depth, f32x4.add(xy, f32x4.sub(f32x4.mul(load<v128>(block, 32), z), g)));
}

/** A bit for each of sixteen lanes that is below the limit. */
// @inline
function below(a: v128, b: v128, c: v128, d: v128, limit: f32): i32 {
  const limits = f32x4.splat(limit);
  const low = i16x8.narrow_i32x4_s(f32x4.lt(a, limits), f32x4.lt(b, limits));
  const high = i16x8.narrow_i32x4_s(f32x4.lt(c, limits), f32x4.lt(d, limits));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

export function countPoints(slot: i32, neighbours: i32, points: i32): void {
  const caps = findRoughCaps(slot, neighbours);
  const edge = <f32>load<f64>(input(EDGE));
  const settled = f32x4.splat(max(edge, excess));
  let exposed = 0;
  let near = 0;
  for (let first = 0, block = input(BLOCKS); first < points; first += 16, block += 4 * BLOCK_BYTES) {
    // The largest μ·x − g over the caps, which is negative for an exposed point.
    let a = f32x4.splat(<f32>-Infinity);
    let b = a;
    let c = a;
    let d = a;
    for (let at = 0; at < 4 * caps; at += 4) {
      const x = v128.load32_splat(capX + at);
      const y = v128.load32_splat(capY + at);
      const z = v128.load32_splat(capZ + at);
      const g = v128.load32_splat(capG + at);
      a = deepen(a, block, x, y, z, g);
      b = deepen(b, block + BLOCK_BYTES, x, y, z, g);
      c = deepen(c, block + 2 * BLOCK_BYTES, x, y, z, g);
      d = deepen(d, block + 3 * BLOCK_BYTES, x, y, z, g);
      // After every eighth cap, see whether all sixteen points are already well buried.
      if ((at & 28) === 28 && !v128.any_true(f32x4.lt(f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d)), settled))) break;
    }
    const present = (1 << min(16, points - first)) - 1;
    const clear = below(a, b, c, d, 0) & present;
    exposed += popcnt(clear);
    near += popcnt(below(a, b, c, d, edge) & ~below(a, b, c, d, -edge) & present);
    for (let unsure = below(a, b, c, d, excess) & present & ~clear; unsure; unsure &= unsure - 1) {
      exposed += <i32>isExposed(slot, caps, first + ctz(unsure));
    }
  }
  writeNumber(EXPOSED, ballAt(slot), exposed);
  // Half a point stands for a patch that all of them miss.
  writeNumber(NEAR_EDGE, ballAt(slot), caps > 0 ? <f64>near + 0.5 : 0);
}
