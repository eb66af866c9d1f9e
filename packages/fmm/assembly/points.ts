// AssemblyScript. From points to expansions and back, in the basis that src/basis.ts describes. The two lanes hold the
// real and imaginary parts of Rₙₘ = rⁿPₙᵐ(cos θ)·exp(imφ)/(n + m)!, whose derivatives are plain harmonics of degree n − 1:
// ∂z gives Rₘ, ∂x gives (Rₘ₋₁ − Rₘ₊₁)/2, and ∂y gives i(Rₘ₋₁ + Rₘ₊₁)/2.
import { column, constants, degreeAt, kappa, scratch, SIZE, sourceAt, targetAt, topOrder } from './memory';
import { decay } from './near';

// @inline
function scale(v: v128, factor: f64): v128 {
  return f64x2.mul(v, f64x2.splat(factor));
}

// @inline
export function timesI(v: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(v, v, 1, 0), f64x2(-1, 1));
}

// @inline
function total(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** Bytes from one degree of the harmonics to the next. Rows start at m = −1, and past m = n they stay zero. */
// @inline
function rowBytes(): usize {
  return <usize>(16 * (topOrder() + 3));
}

/** The address of R₀₀, above a row of zeros. */
// @inline
function harmonics(): usize {
  return scratch(0) + rowBytes() + 16;
}

function fillHarmonics(x: f64, y: f64, z: f64, order: i32): void {
  const step = rowBytes();
  const r2 = f64x2.splat(x * x + y * y + z * z);
  let row = harmonics();
  let diagonal = f64x2(1, 0);
  let table = constants() + 16;
  v128.store(row, diagonal);
  for (let n = 1; n <= order; n++) {
    row += step;
    const height = f64x2.splat(<f64>(2 * n - 1) * z);
    let term = row;
    for (const end = row + 16 * <usize>n; term < end; term += 16, table += 16) {
      const sum = f64x2.sub(f64x2.mul(height, v128.load(term - step)), f64x2.mul(r2, v128.load(term - 2 * step)));
      v128.store(term, f64x2.mul(sum, v128.load64_splat(table, 8)));
    }
    diagonal = f64x2.mul(f64x2.add(scale(diagonal, x), scale(timesI(diagonal), y)), v128.load64_splat(table, 8));
    table += 16;
    v128.store(term, diagonal);
    v128.store(row - 16, f64x2.mul(v128.load(row, 16), f64x2(-1, 1)));
  }
}

/** îₙ(z), by its series. */
function growing(n: i32, z2: f64): f64 {
  let sum = 1.0;
  for (let k = 1, term = 1.0; term > 1e-13 * sum; k++) {
    term *= z2 / <f64>(2 * k * (2 * n + 2 * k + 1));
    sum += term;
  }
  return sum;
}

/** For each degree, the radial factor g and the h for which ∇g = h·(x, y, z). */
function fillRadial(r2: f64, screening: f64, order: i32, singular: bool): void {
  const table = scratch(1);
  const k2 = screening * screening;
  if (singular) {
    const r = sqrt<f64>(r2);
    const inverse2 = 1 / r2;
    let g = (screening > 0 ? f64x2.extract_lane(decay(f64x2.splat(screening * r)), 0) : 1) / r;
    let next = g * (1 + screening * r) * inverse2;
    for (let n = 0; n <= order; n++) {
      v128.store(table + 16 * n, f64x2(g, -(<f64>(2 * n + 1)) * next));
      const after = (next + g * (k2 / <f64>((2 * n + 1) * (2 * n + 3)))) * inverse2;
      g = next;
      next = after;
    }
  } else if (screening > 0) {
    let next = growing(order + 1, k2 * r2);
    let g = growing(order, k2 * r2);
    for (let n = order; n >= 0; n--) {
      const h = next * (k2 / <f64>(2 * n + 3));
      v128.store(table + 16 * n, f64x2(g, h));
      next = g;
      g += h * (r2 / <f64>(2 * n + 1));
    }
  } else {
    for (let n = 0; n <= order; n++) v128.store(table + 16 * n, f64x2(1, 0));
  }
}

/** Adds a range of sources to an expansion about a cell: a local one if `singular`, else a multipole. */
export function expand(
  out: usize,
  cell: usize,
  begin: usize,
  end: usize,
  order: i32,
  singular: bool,
  dipoles: bool,
): void {
  const unit = 1 / load<f64>(cell + SIZE);
  const sums = scratch(2);
  const radial = scratch(1);
  const step = rowBytes();
  memory.fill(sums, 0, degreeAt(order + 1));
  for (let index = begin; index < end; index++) {
    const source = sourceAt(index);
    const x = (load<f64>(source) - load<f64>(cell)) * unit;
    const y = (load<f64>(source, 8) - load<f64>(cell, 8)) * unit;
    const z = (load<f64>(source, 16) - load<f64>(cell, 16)) * unit;
    fillHarmonics(x, y, z, order);
    fillRadial(x * x + y * y + z * z, kappa() / unit, order, singular);
    const px = load<f64>(source, 32) * unit;
    const py = load<f64>(source, 40) * unit;
    const pz = load<f64>(source, 48) * unit;
    for (let n = 0, row = harmonics(), sum = sums; n <= order; n++, row += step) {
      const g = load<f64>(radial + 16 * n);
      const last = row + 16 * <usize>n;
      if (!dipoles) {
        const charge = f64x2.splat(g * load<f64>(source, 24));
        for (let term = row; term <= last; term += 16, sum += 16) {
          v128.store(sum, f64x2.add(v128.load(sum), f64x2.mul(charge, v128.load(term))));
        }
        continue;
      }
      const plain = f64x2.splat(g * load<f64>(source, 24) + load<f64>(radial + 16 * n, 8) * (px * x + py * y + pz * z));
      const alongX = f64x2.splat(0.5 * g * px);
      const alongY = f64x2(0.5 * g * py, -0.5 * g * py);
      const alongZ = f64x2.splat(g * pz);
      for (let term = row; term <= last; term += 16, sum += 16) {
        const left = v128.load(term - step - 16);
        const right = v128.load(term - step, 16);
        const turned = f64x2.mul(alongY, f64x2.add(left, right));
        const across = f64x2.add(f64x2.mul(alongX, f64x2.sub(left, right)), v128.shuffle<f64>(turned, turned, 1, 0));
        const upright = f64x2.add(f64x2.mul(plain, v128.load(term)), f64x2.mul(alongZ, v128.load(term - step)));
        v128.store(sum, f64x2.add(v128.load(sum), f64x2.add(across, upright)));
      }
    }
  }
  for (let at: usize = 0; at < degreeAt(order + 1); at += 16) {
    const normalised = f64x2.mul(v128.load(sums + at), v128.load64_splat(constants() + at));
    v128.store(out + at, f64x2.add(v128.load(out + at), normalised));
  }
}

// @inline
function add(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** Adds an expansion about a cell to a range of targets: a multipole if `singular`, else a local one. */
export function evaluate(
  from: usize,
  cell: usize,
  begin: usize,
  end: usize,
  order: i32,
  singular: bool,
  fields: bool,
): void {
  const unit = 1 / load<f64>(cell + SIZE);
  const weights = scratch(2);
  const radial = scratch(1);
  const step = rowBytes();
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < degreeAt(order + 1); at += 16) {
    v128.store(weights + at, f64x2.mul(v128.load(from + at), v128.load64_splat(constants() + at)));
  }
  for (let index = begin; index < end; index++) {
    const target = targetAt(index);
    const x = (load<f64>(target) - load<f64>(cell)) * unit;
    const y = (load<f64>(target + column()) - load<f64>(cell, 8)) * unit;
    const z = (load<f64>(target + 2 * column()) - load<f64>(cell, 16)) * unit;
    fillHarmonics(x, y, z, order);
    fillRadial(x * x + y * y + z * z, kappa() / unit, order, singular);
    let values = zero; // the potential, and the part of its gradient that lies along the radius
    let slopeX = zero;
    let slopeY = zero;
    let slopeZ = zero;
    for (let n = 0, row = harmonics(), weight = weights; n <= order; n++, row += step) {
      const last = row + 16 * <usize>n;
      let sum = zero;
      if (fields) {
        let sumX = zero;
        let sumY = zero;
        let sumZ = zero;
        for (let term = row; term <= last; term += 16, weight += 16) {
          const c = v128.load(weight);
          const left = v128.load(term - step - 16);
          const right = v128.load(term - step, 16);
          sum = f64x2.add(sum, f64x2.mul(c, v128.load(term)));
          sumX = f64x2.add(sumX, f64x2.mul(c, f64x2.sub(left, right)));
          sumY = f64x2.add(sumY, f64x2.mul(v128.shuffle<f64>(c, c, 1, 0), f64x2.add(left, right)));
          sumZ = f64x2.add(sumZ, f64x2.mul(c, v128.load(term - step)));
        }
        const g = v128.load64_splat(radial + 16 * n);
        slopeX = f64x2.add(slopeX, f64x2.mul(g, sumX));
        slopeY = f64x2.add(slopeY, f64x2.mul(g, sumY));
        slopeZ = f64x2.add(slopeZ, f64x2.mul(g, sumZ));
      } else {
        for (let term = row; term <= last; term += 16, weight += 16) {
          sum = f64x2.add(sum, f64x2.mul(v128.load(weight), v128.load(term)));
        }
      }
      values = f64x2.add(values, scale(v128.load(radial + 16 * n), total(sum)));
    }
    add(target + 3 * column(), unit * f64x2.extract_lane(values, 0));
    if (!fields) continue;
    const outward = f64x2.extract_lane(values, 1);
    add(target + 4 * column(), -unit * unit * (outward * x + total(slopeX) / 2));
    add(target + 5 * column(), -unit * unit * (outward * y + total(f64x2.mul(slopeY, f64x2(0.5, -0.5)))));
    add(target + 6 * column(), -unit * unit * (outward * z + total(slopeZ)));
  }
}
