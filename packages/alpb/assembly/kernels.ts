// AssemblyScript. Sums over all pairs, four at a time in single precision. src/pair-sums.ts lays out their arrays and
// has their plain twins.

/** Points come in blocks of four: x, y, z and three more fields, four numbers apiece. */
const BLOCK: usize = 96;

/** A cluster stands for four blocks of points. Clusters come in blocks too, with the square of their range last. */
const CLUSTERS: usize = 112;

// @inline
function total(lanes: v128): f64 {
  return (
    f64(f32x4.extract_lane(lanes, 0)) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}

// @inline
function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}

/** One field of item `index`, in every lane. */
// @inline
function fieldOf(blocks: usize, index: i32, field: usize): v128 {
  return v128.load32_splat(blocks + BLOCK * (index >> 2) + 16 * field + 4 * (index & 3));
}

// @inline
function flux(block: usize, x: v128, y: v128, z: v128): v128 {
  const dx = f32x4.sub(v128.load(block), x);
  const dy = f32x4.sub(v128.load(block, 16), y);
  const dz = f32x4.sub(v128.load(block, 32), z);
  const r2 = dot(dx, dy, dz, dx, dy, dz);
  return f32x4.div(
    dot(dx, dy, dz, v128.load(block, 48), v128.load(block, 64), v128.load(block, 80)),
    f32x4.mul(r2, f32x4.mul(r2, r2)),
  );
}

export function surfaceIntegrals(
  begin: i32,
  end: i32,
  first: i32,
  atoms: usize,
  clusters: usize,
  count: i32,
  points: usize,
  out: usize,
): void {
  for (let i = first + begin; i < first + end; i++) {
    const x = fieldOf(atoms, i, 0);
    const y = fieldOf(atoms, i, 1);
    const z = fieldOf(atoms, i, 2);
    let sum = f32x4.splat(0);
    for (let k = 0; k < count; k++) {
      const block = clusters + CLUSTERS * k;
      const dx = f32x4.sub(v128.load(block), x);
      const dy = f32x4.sub(v128.load(block, 16), y);
      const dz = f32x4.sub(v128.load(block, 32), z);
      const near = f32x4.le(dot(dx, dy, dz, dx, dy, dz), v128.load(block, 96));
      sum = f32x4.add(sum, v128.andnot(flux(block, x, y, z), near));
      for (let lanes = i32x4.bitmask(near); lanes !== 0; lanes &= lanes - 1) {
        const at = points + 4 * BLOCK * (4 * k + ctz(lanes));
        const front = f32x4.add(flux(at, x, y, z), flux(at + BLOCK, x, y, z));
        sum = f32x4.add(sum, f32x4.add(front, f32x4.add(flux(at + 2 * BLOCK, x, y, z), flux(at + 3 * BLOCK, x, y, z))));
      }
    }
    store<f64>(out + 8 * i, total(sum));
  }
}

export function sixthPowers(
  begin: i32,
  end: i32,
  first: i32,
  targets: usize,
  sources: usize,
  count: i32,
  out: usize,
): void {
  for (let i = first + begin; i < first + end; i++) {
    const x = fieldOf(targets, i, 0);
    const y = fieldOf(targets, i, 1);
    const z = fieldOf(targets, i, 2);
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    for (let block = sources; block < sources + BLOCK * count; block += BLOCK) {
      const dx = f32x4.sub(v128.load(block), x);
      const dy = f32x4.sub(v128.load(block, 16), y);
      const dz = f32x4.sub(v128.load(block, 32), z);
      const r2 = dot(dx, dy, dz, dx, dy, dz);
      const inverse = f32x4.div(f32x4.splat(1), f32x4.mul(r2, f32x4.mul(r2, r2)));
      a = f32x4.add(a, f32x4.mul(inverse, v128.load(block, 48)));
      b = f32x4.add(b, f32x4.mul(inverse, v128.load(block, 64)));
      c = f32x4.add(c, f32x4.mul(inverse, v128.load(block, 80)));
    }
    store<f64>(out + 24 * i, total(a));
    store<f64>(out + 24 * i, total(b), 8);
    store<f64>(out + 24 * i, total(c), 16);
  }
}
