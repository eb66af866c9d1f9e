// AssemblyScript. Sums over all pairs, four at a time in single precision. src/pair-kernels.ts has their plain
// twins, and says what each does.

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

export function gather(
  begin: i32,
  end: i32,
  rows: usize,
  count: i32,
  points: usize,
  clusters: usize,
  range: f32,
  nowhere: f32,
): void {
  for (let index = begin; index < end; index++) {
    const members = max(0, min(16, count - 16 * index));
    const given = rows + 4 * BLOCK * index;
    const cluster = clusters + CLUSTERS * (index >> 2) + 4 * (index & 3);
    for (let field = 0; field < 6; field++) {
      const padding: f32 = field < 3 ? nowhere : 0;
      let sum: f64 = 0;
      for (let m = 0; m < 16; m++) {
        const value = m < members ? load<f32>(given + 24 * m + 4 * field) : padding;
        store<f32>(points + BLOCK * (4 * index + (m >> 2)) + 16 * field + 4 * (m & 3), value);
        if (m < members) sum += value;
      }
      store<f32>(cluster + 16 * field, members === 0 ? padding : f32(field < 3 ? sum / members : sum));
    }
    let radius2: f32 = 0;
    for (let point = given; point < given + 24 * members; point += 24) {
      const x = load<f32>(point) - load<f32>(cluster);
      const y = load<f32>(point, 4) - load<f32>(cluster, 16);
      const z = load<f32>(point, 8) - load<f32>(cluster, 32);
      radius2 = max(radius2, x * x + y * y + z * z);
    }
    store<f32>(cluster, range * range * radius2, 96);
  }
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

/** exp(−x) for x from 0 to 16, as the 32nd power of a short series. */
// @inline
function decay(x: v128): v128 {
  const y = f32x4.mul(x, f32x4.splat(-1.0 / 32));
  let power = f32x4.add(f32x4.splat(1.0 / 24), f32x4.mul(y, f32x4.splat(1.0 / 120)));
  power = f32x4.add(f32x4.splat(1.0 / 6), f32x4.mul(y, power));
  power = f32x4.add(f32x4.splat(0.5), f32x4.mul(y, power));
  power = f32x4.add(f32x4.splat(1), f32x4.mul(y, f32x4.add(f32x4.splat(1), f32x4.mul(y, power))));
  for (let k = 0; k < 5; k++) power = f32x4.mul(power, power);
  return power;
}

export function pairPotentials(
  begin: i32,
  end: i32,
  first: i32,
  atoms: usize,
  out: usize,
  damping: f32,
  direct: f32,
  screened: f32,
  kappa: f32,
  offset: f32,
): void {
  for (let i = first + begin; i < first + end; i++) {
    const x = fieldOf(atoms, i, 0);
    const y = fieldOf(atoms, i, 1);
    const z = fieldOf(atoms, i, 2);
    const radius = fieldOf(atoms, i, 4);
    let sum = f32x4.splat(0);
    let last = sum;
    for (let block = atoms; block <= atoms + BLOCK * (i >> 2); block += BLOCK) {
      const dx = f32x4.sub(v128.load(block), x);
      const dy = f32x4.sub(v128.load(block, 16), y);
      const dz = f32x4.sub(v128.load(block, 32), z);
      const d2 = dot(dx, dy, dz, dx, dy, dz);
      const product = f32x4.mul(radius, v128.load(block, 64));
      const exponent = f32x4.pmin(f32x4.div(f32x4.mul(f32x4.splat(damping), d2), product), f32x4.splat(16));
      const f = f32x4.sqrt(f32x4.add(d2, f32x4.mul(product, decay(exponent))));
      const ionic = f32x4.add(f32x4.splat(offset), f32x4.mul(f32x4.splat(kappa), f));
      const above = f32x4.add(f32x4.mul(f32x4.splat(direct), ionic), f32x4.mul(f32x4.splat(screened), f));
      last = f32x4.div(f32x4.mul(v128.load(block, 48), above), f32x4.mul(f, ionic));
      sum = f32x4.add(sum, last);
    }
    store<f64>(out + 8 * i, total(sum) - 0.5 * total(last));
  }
}
