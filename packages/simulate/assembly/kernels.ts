// AssemblyScript. Sums over all pairs in single precision, for four targets at a time. src/water/pair-sums.ts says how
// the arrays are laid out, and has the plain twins.

/** Keeps a target's own charge from dividing by zero. Its field there is still zero, since the offset is. */
const TINY: f32 = 1e-12;

// @inline
function squared(x: v128, y: v128, z: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
}

export function fields(begin: i32, end: i32, targets: usize, sources: usize, count: i32, out: usize): void {
  const last = sources + 16 * count;
  const tiny = f32x4.splat(TINY);
  for (let block = begin; block < end; block++) {
    const x = v128.load(targets + 64 * block);
    const y = v128.load(targets + 64 * block, 16);
    const z = v128.load(targets + 64 * block, 32);
    let ex = f32x4.splat(0);
    let ey = ex;
    let ez = ex;
    for (let at = sources; at < last; at += 16) {
      const dx = f32x4.sub(x, v128.load32_splat(at));
      const dy = f32x4.sub(y, v128.load32_splat(at, 4));
      const dz = f32x4.sub(z, v128.load32_splat(at, 8));
      const r2 = f32x4.pmax(squared(dx, dy, dz), tiny);
      const push = f32x4.div(v128.load32_splat(at, 12), f32x4.mul(r2, f32x4.sqrt(r2)));
      ex = f32x4.add(ex, f32x4.mul(push, dx));
      ey = f32x4.add(ey, f32x4.mul(push, dy));
      ez = f32x4.add(ez, f32x4.mul(push, dz));
    }
    v128.store(out + 64 * block, ex);
    v128.store(out + 64 * block, ey, 16);
    v128.store(out + 64 * block, ez, 32);
  }
}

export function potentials(begin: i32, end: i32, targets: usize, sources: usize, count: i32, out: usize): void {
  const last = sources + 16 * count;
  const zero = f32x4.splat(0);
  for (let block = begin; block < end; block++) {
    const x = v128.load(targets + 64 * block);
    const y = v128.load(targets + 64 * block, 16);
    const z = v128.load(targets + 64 * block, 32);
    let sum = zero;
    for (let at = sources; at < last; at += 16) {
      const dx = f32x4.sub(x, v128.load32_splat(at));
      const dy = f32x4.sub(y, v128.load32_splat(at, 4));
      const dz = f32x4.sub(z, v128.load32_splat(at, 8));
      const r2 = squared(dx, dy, dz);
      sum = f32x4.add(sum, v128.and(f32x4.gt(r2, zero), f32x4.div(v128.load32_splat(at, 12), f32x4.sqrt(r2))));
    }
    v128.store(out + 64 * block, sum, 48);
  }
}

/** Moves a coordinate by half a period towards zero, in the lanes that are `beyond` a hexagonal face. */
// @inline
function folded(x: v128, beyond: v128): v128 {
  return f32x4.sub(x, v128.and(beyond, v128.or(f32x4.splat(0.5), v128.and(x, f32x4.splat(-0.0)))));
}

// @inline
function nearest(x: v128): v128 {
  return f32x4.sub(x, f32x4.nearest(x));
}

/** Which of four groups may have an image within the cutoff of the group at `own`, as bits. */
// @inline
function nearGroups(groups: usize, own: usize, across: v128, along: v128, cutoff: f32): i32 {
  const half = f32x4.splat(0.5);
  const u = f32x4.abs(nearest(f32x4.sub(v128.load(groups), v128.load32_splat(own))));
  const v = f32x4.abs(nearest(f32x4.sub(v128.load(groups, 16), v128.load32_splat(own, 16))));
  const w = f32x4.abs(nearest(f32x4.sub(v128.load(groups, 32), v128.load32_splat(own, 32))));
  const direct = squared(f32x4.mul(u, across), f32x4.mul(v, across), f32x4.mul(w, along));
  const shifted = squared(
    f32x4.mul(f32x4.sub(half, u), across),
    f32x4.mul(f32x4.sub(half, v), across),
    f32x4.mul(f32x4.sub(half, w), along),
  );
  const reach = f32x4.add(v128.load(groups, 48), f32x4.splat(load<f32>(own, 48) + cutoff));
  return i32x4.bitmask(f32x4.lt(f32x4.pmin(direct, shifted), f32x4.mul(reach, reach)));
}

export function dispersion(
  begin: i32,
  end: i32,
  targets: usize,
  sources: usize,
  count: i32,
  out: usize,
  width: f32,
  height: f32,
  cutoff: f32,
  groups: usize,
): void {
  const last = sources + 16 * count;
  const zero = f32x4.splat(0);
  const across = f32x4.splat(width);
  const along = f32x4.splat(height);
  const reach = f32x4.splat(cutoff * cutoff);
  for (let block = begin; block < end; block++) {
    let fx = zero;
    let fy = zero;
    let fz = zero;
    let energy = zero;
    const own = groups + 64 * (block >> 2) + 4 * (block & 3);
    for (let four = 0; 16 * four < count; four++) {
      for (let lanes = nearGroups(groups + 64 * four, own, across, along, cutoff); lanes !== 0; lanes &= lanes - 1) {
        const first = sources + 64 * (4 * four + ctz(lanes));
        for (let at = first; at < min(first + 64, last); at += 16) {
          const u = nearest(f32x4.sub(v128.load(targets + 64 * block), v128.load32_splat(at)));
          const v = nearest(f32x4.sub(v128.load(targets + 64 * block, 16), v128.load32_splat(at, 4)));
          const w = nearest(f32x4.sub(v128.load(targets + 64 * block, 32), v128.load32_splat(at, 8)));
          const beyond = f32x4.gt(f32x4.add(f32x4.add(f32x4.abs(u), f32x4.abs(v)), f32x4.abs(w)), f32x4.splat(0.75));
          const dx = f32x4.mul(folded(u, beyond), across);
          const dy = f32x4.mul(folded(v, beyond), across);
          const dz = f32x4.mul(folded(w, beyond), along);
          const r2 = squared(dx, dy, dz);
          const within = v128.and(f32x4.gt(r2, zero), f32x4.lt(r2, reach));
          const inverse2 = v128.and(within, f32x4.div(f32x4.splat(1), r2));
          const inverse6 = f32x4.mul(f32x4.mul(inverse2, inverse2), inverse2);
          const inverse12 = f32x4.mul(inverse6, inverse6);
          const pair = f32x4.sub(inverse12, inverse6);
          const push = f32x4.mul(f32x4.add(pair, inverse12), inverse2);
          energy = f32x4.add(energy, pair);
          fx = f32x4.add(fx, f32x4.mul(push, dx));
          fy = f32x4.add(fy, f32x4.mul(push, dy));
          fz = f32x4.add(fz, f32x4.mul(push, dz));
        }
      }
    }
    v128.store(out + 64 * block, fx);
    v128.store(out + 64 * block, fy, 16);
    v128.store(out + 64 * block, fz, 32);
    v128.store(out + 64 * block, energy, 48);
  }
}
