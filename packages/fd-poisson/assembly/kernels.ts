// AssemblyScript. The kernels of src/solver/kernels.ts, four nodes at a time; that file says what each one does.

const WEIGHT_X = 0;
const WEIGHT_Y = 4;
const WEIGHT_Z = 8;
const SHIFT = 12;
const ROW = 16;
const PLANE = 20;

/** Keeps the diagonal of a padding node, which has no edges, from being zero. */
const TINY: f32 = 1e-30;

const START = 0;
const RELAX = 1;
const RESIDUAL = 2;
const MULTIPLY = 3;

function field(header: usize, offset: i32): usize {
  return load<u32>(header + offset);
}

function total(lanes: v128): f64 {
  return (
    <f64>f32x4.extract_lane(lanes, 0) +
    <f64>f32x4.extract_lane(lanes, 1) +
    <f64>f32x4.extract_lane(lanes, 2) +
    <f64>f32x4.extract_lane(lanes, 3)
  );
}

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- TypeScript's grammar allows @inline only on methods
class Stencil {
  /** The four stencil kernels. It is inlined with a constant `mode`, so each keeps only its own branch. */
  @inline static sweep(
    mode: i32,
    begin: i32,
    end: i32,
    level: usize,
    out: usize,
    u: usize,
    rhs: usize,
    omega: f32,
    sums: usize,
  ): void {
    const wx = field(level, WEIGHT_X);
    const wy = field(level, WEIGHT_Y);
    const wz = field(level, WEIGHT_Z);
    const shift = field(level, SHIFT);
    const row = field(level, ROW);
    const plane = field(level, PLANE);
    const damping = f32x4.splat(omega);
    const tiny = f32x4.splat(TINY);
    for (let k = begin; k < end; k++) {
      let lanes = f32x4.splat(0);
      const stop = plane * (k + 1);
      for (let at: usize = plane * k; at < stop; at += 16) {
        const west = v128.load(wx + at - 4);
        const east = v128.load(wx + at);
        const south = v128.load(wy + at - row);
        const north = v128.load(wy + at);
        const down = v128.load(wz + at - plane);
        const up = v128.load(wz + at);
        const own = v128.load(shift + at);
        const diagonal = f32x4.add(
          f32x4.add(f32x4.add(west, east), f32x4.add(south, north)),
          f32x4.add(f32x4.add(down, up), f32x4.add(own, tiny)),
        );
        if (mode === START) {
          v128.store(out + at, f32x4.div(f32x4.mul(damping, v128.load(rhs + at)), diagonal));
          continue;
        }
        const here = u + at;
        const centre = v128.load(here);
        const alongX = f32x4.add(
          f32x4.mul(west, f32x4.sub(centre, v128.load(here - 4))),
          f32x4.mul(east, f32x4.sub(centre, v128.load(here + 4))),
        );
        const alongY = f32x4.add(
          f32x4.mul(south, f32x4.sub(centre, v128.load(here - row))),
          f32x4.mul(north, f32x4.sub(centre, v128.load(here + row))),
        );
        const alongZ = f32x4.add(
          f32x4.mul(down, f32x4.sub(centre, v128.load(here - plane))),
          f32x4.mul(up, f32x4.sub(centre, v128.load(here + plane))),
        );
        const product = f32x4.add(f32x4.add(alongX, alongY), f32x4.add(alongZ, f32x4.mul(own, centre)));
        if (mode === MULTIPLY) {
          v128.store(out + at, product);
          lanes = f32x4.add(lanes, f32x4.mul(centre, product));
          continue;
        }
        const source = v128.load(rhs + at);
        const remainder = f32x4.sub(source, product);
        if (mode === RESIDUAL) {
          v128.store(out + at, remainder);
          continue;
        }
        const relaxed = f32x4.add(centre, f32x4.div(f32x4.mul(damping, remainder), diagonal));
        v128.store(out + at, relaxed);
        lanes = f32x4.add(lanes, f32x4.mul(source, relaxed));
      }
      if (mode === MULTIPLY || mode === RELAX) store<f64>(sums + 8 * k, total(lanes));
    }
  }
}

export function start(begin: i32, end: i32, level: usize, out: usize, rhs: usize, omega: f32): void {
  Stencil.sweep(START, begin, end, level, out, 0, rhs, omega, 0);
}

export function relax(
  begin: i32,
  end: i32,
  level: usize,
  out: usize,
  u: usize,
  rhs: usize,
  omega: f32,
  sums: usize,
): void {
  Stencil.sweep(RELAX, begin, end, level, out, u, rhs, omega, sums);
}

export function residual(begin: i32, end: i32, level: usize, out: usize, u: usize, rhs: usize): void {
  Stencil.sweep(RESIDUAL, begin, end, level, out, u, rhs, 0, 0);
}

export function multiply(begin: i32, end: i32, level: usize, out: usize, u: usize, sums: usize): void {
  Stencil.sweep(MULTIPLY, begin, end, level, out, u, 0, 0, sums);
}

export function claim(begin: i32, end: i32, first: usize, page: usize): void {
  for (let i = begin; i < end; i++) store<f32>(first + page * i, 0);
}

export function combine(begin: i32, end: i32, level: usize, out: usize, a: usize, factor: f32, b: usize): void {
  const plane = field(level, PLANE);
  const scale = f32x4.splat(factor);
  const stop = plane * end;
  for (let at: usize = plane * begin; at < stop; at += 16) {
    v128.store(out + at, f32x4.add(v128.load(a + at), f32x4.mul(scale, v128.load(b + at))));
  }
}

export function mapAlong(
  begin: i32,
  end: i32,
  out: usize,
  outWidth: i32,
  source: usize,
  sourceWidth: i32,
  taps: usize,
): void {
  for (let row = begin; row < end; row++) {
    const from = source + 4 * <usize>row * sourceWidth;
    const to = out + 4 * <usize>row * outWidth;
    for (let i = 0; i < outWidth; i++) {
      const tap = taps + 16 * i;
      const at = from + 4 * load<u32>(tap);
      store<f32>(
        to + 4 * i,
        load<f32>(tap, 4) * load<f32>(at) +
          load<f32>(tap, 8) * load<f32>(at, 4) +
          load<f32>(tap, 12) * load<f32>(at, 8),
      );
    }
  }
}

export function mapAcross(
  begin: i32,
  end: i32,
  out: usize,
  outRows: i32,
  source: usize,
  sourceRows: i32,
  width: i32,
  tapsY: usize,
  tapsZ: usize,
  keep: f32,
): void {
  const row = <usize>(4 * width);
  for (let k = begin; k < end; k++) {
    for (let j = 0; j < outRows; j++) {
      const to = out + (<usize>k * outRows + j) * row;
      let kept = f32x4.splat(keep);
      for (let tap = 0; tap < 3; tap++) {
        const weight = load<f32>(tapsZ + 16 * k + 4 * tap, 4);
        if (weight === 0 && tap > 0) break;
        const from = source + row * ((load<u32>(tapsZ + 16 * k) + tap) * sourceRows + load<u32>(tapsY + 16 * j));
        const first = f32x4.splat(weight * load<f32>(tapsY + 16 * j, 4));
        const second = f32x4.splat(weight * load<f32>(tapsY + 16 * j, 8));
        const third = f32x4.splat(weight * load<f32>(tapsY + 16 * j, 12));
        for (let at: usize = 0; at < row; at += 16) {
          const near = f32x4.add(f32x4.mul(kept, v128.load(to + at)), f32x4.mul(first, v128.load(from + at)));
          const far = f32x4.add(
            f32x4.mul(second, v128.load(from + row + at)),
            f32x4.mul(third, v128.load(from + 2 * row + at)),
          );
          v128.store(to + at, f32x4.add(near, far));
        }
        kept = f32x4.splat(1);
      }
    }
  }
}

export function coulomb(begin: i32, end: i32, blocks: usize, charges: usize, count: i32, core2: f32): void {
  const one = f32x4.splat(1);
  const floor = f32x4.splat(core2);
  const stop = charges + 16 * count;
  for (let block = begin; block < end; block++) {
    const at = blocks + 192 * <usize>block;
    let atCrossing = f32x4.splat(0);
    let slope = atCrossing;
    let atInner = atCrossing;
    let atOuter = atCrossing;
    for (let charge = charges; charge < stop; charge += 16) {
      const x = f32x4.sub(v128.load(at), v128.load32_splat(charge));
      const y = f32x4.sub(v128.load(at, 16), v128.load32_splat(charge, 4));
      const z = f32x4.sub(v128.load(at, 32), v128.load32_splat(charge, 8));
      const q = v128.load32_splat(charge, 12);
      const along = f32x4.add(
        f32x4.add(f32x4.mul(x, v128.load(at, 48)), f32x4.mul(y, v128.load(at, 64))),
        f32x4.mul(z, v128.load(at, 80)),
      );
      const r2 = f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
      const inverse = f32x4.div(one, f32x4.sqrt(f32x4.pmax(r2, floor)));
      const potential = f32x4.mul(q, inverse);
      atCrossing = f32x4.add(atCrossing, potential);
      slope = f32x4.sub(slope, f32x4.mul(f32x4.mul(potential, along), f32x4.mul(inverse, inverse)));
      const twice = f32x4.add(along, along);
      const back = v128.load(at, 96);
      const forth = v128.load(at, 112);
      atInner = f32x4.add(
        atInner,
        f32x4.div(q, f32x4.sqrt(f32x4.pmax(f32x4.add(r2, f32x4.mul(back, f32x4.sub(back, twice))), floor))),
      );
      atOuter = f32x4.add(
        atOuter,
        f32x4.div(q, f32x4.sqrt(f32x4.pmax(f32x4.add(r2, f32x4.mul(forth, f32x4.add(forth, twice))), floor))),
      );
    }
    v128.store(at, atCrossing, 128);
    v128.store(at, slope, 144);
    v128.store(at, atInner, 160);
    v128.store(at, atOuter, 176);
  }
}

export function potential(begin: i32, end: i32, blocks: usize, charges: usize, count: i32, core2: f32): void {
  const floor = f32x4.splat(core2);
  const stop = charges + 16 * count;
  for (let block = begin; block < end; block++) {
    const at = blocks + 192 * <usize>block;
    let sum = f32x4.splat(0);
    for (let charge = charges; charge < stop; charge += 16) {
      const x = f32x4.sub(v128.load(at), v128.load32_splat(charge));
      const y = f32x4.sub(v128.load(at, 16), v128.load32_splat(charge, 4));
      const z = f32x4.sub(v128.load(at, 32), v128.load32_splat(charge, 8));
      const r2 = f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z));
      sum = f32x4.add(sum, f32x4.div(v128.load32_splat(charge, 12), f32x4.sqrt(f32x4.pmax(r2, floor))));
    }
    v128.store(at, sum, 128);
  }
}

const ORDER = 5;

export function addPolynomial(
  begin: i32,
  end: i32,
  blocks: usize,
  terms: usize,
  scaleX: f32,
  scaleY: f32,
  scaleZ: f32,
): void {
  const zero = f32x4.splat(0);
  for (let block = begin; block < end; block++) {
    const at = blocks + 192 * <usize>block;
    const x = f32x4.mul(v128.load(at), f32x4.splat(scaleX));
    const y = f32x4.mul(v128.load(at, 16), f32x4.splat(scaleY));
    const z = f32x4.mul(v128.load(at, 32), f32x4.splat(scaleZ));
    const dx = f32x4.mul(v128.load(at, 48), f32x4.splat(scaleX));
    const dy = f32x4.mul(v128.load(at, 64), f32x4.splat(scaleY));
    const dz = f32x4.mul(v128.load(at, 80), f32x4.splat(scaleZ));
    // Horner's rule three times over, carrying the slope and half the curvature along the edge.
    let term = terms + 4 * ORDER * ORDER * ORDER;
    let value = zero,
      slope = zero,
      bend = zero;
    for (let k = 0; k < ORDER; k++) {
      let planeValue = zero,
        planeSlope = zero,
        planeBend = zero;
      for (let j = 0; j < ORDER; j++) {
        let rowValue = zero,
          rowSlope = zero,
          rowBend = zero;
        for (let i = 0; i < ORDER; i++) {
          term -= 4;
          rowBend = f32x4.add(f32x4.mul(rowBend, x), f32x4.mul(rowSlope, dx));
          rowSlope = f32x4.add(f32x4.mul(rowSlope, x), f32x4.mul(rowValue, dx));
          rowValue = f32x4.add(f32x4.mul(rowValue, x), v128.load32_splat(term));
        }
        planeBend = f32x4.add(f32x4.add(f32x4.mul(planeBend, y), f32x4.mul(planeSlope, dy)), rowBend);
        planeSlope = f32x4.add(f32x4.add(f32x4.mul(planeSlope, y), f32x4.mul(planeValue, dy)), rowSlope);
        planeValue = f32x4.add(f32x4.mul(planeValue, y), rowValue);
      }
      bend = f32x4.add(f32x4.add(f32x4.mul(bend, z), f32x4.mul(slope, dz)), planeBend);
      slope = f32x4.add(f32x4.add(f32x4.mul(slope, z), f32x4.mul(value, dz)), planeSlope);
      value = f32x4.add(f32x4.mul(value, z), planeValue);
    }
    const back = v128.load(at, 96);
    const forth = v128.load(at, 112);
    const atInner = f32x4.sub(value, f32x4.mul(back, f32x4.sub(slope, f32x4.mul(back, bend))));
    const atOuter = f32x4.add(value, f32x4.mul(forth, f32x4.add(slope, f32x4.mul(forth, bend))));
    v128.store(at, f32x4.add(v128.load(at, 128), value), 128);
    v128.store(at, f32x4.add(v128.load(at, 144), slope), 144);
    v128.store(at, f32x4.add(v128.load(at, 160), atInner), 160);
    v128.store(at, f32x4.add(v128.load(at, 176), atOuter), 176);
  }
}

export function assemble(
  begin: i32,
  end: i32,
  level: usize,
  labels: usize,
  ionFree: usize,
  tables: usize,
  planes: i32,
  screening: f32,
): void {
  const row = field(level, ROW);
  const rows = field(level, PLANE) / row;
  const alongX = tables + 1024;
  for (let k = begin; k < end; k++) {
    const z = alongX + 2 * row + 8 * rows + 4 * k;
    for (let j: usize = 0; j < rows; j++) {
      const y = alongX + 2 * row + 4 * j;
      const area = f32x4.splat(load<f32>(y) * load<f32>(z));
      const acrossY = f32x4.splat(load<f32>(y + 4 * rows) * load<f32>(z));
      const acrossZ = f32x4.splat(load<f32>(y) * load<f32>(z + 4 * planes));
      for (let i: usize = 0, at = (<usize>k * rows + j) * row; i < row; i += 16, at += 16) {
        const label = labels + (at >> 2);
        const dielectric = f32x4(
          load<f32>(tables + 4 * <usize>load<u8>(label)),
          load<f32>(tables + 4 * <usize>load<u8>(label, 1)),
          load<f32>(tables + 4 * <usize>load<u8>(label, 2)),
          load<f32>(tables + 4 * <usize>load<u8>(label, 3)),
        );
        const width = v128.load(alongX + i);
        const across = f32x4.mul(dielectric, width);
        v128.store(field(level, WEIGHT_X) + at, f32x4.mul(f32x4.mul(dielectric, v128.load(alongX + row + i)), area));
        v128.store(field(level, WEIGHT_Y) + at, f32x4.mul(across, acrossY));
        v128.store(field(level, WEIGHT_Z) + at, f32x4.mul(across, acrossZ));
        const barred = i32x4.splat(load<i32>(label) | load<i32>(ionFree + (at >> 2)));
        const open = i32x4.eq(v128.and(barred, i32x4(0xff, 0xff00, 0xff0000, 0xff000000)), i32x4.splat(0));
        v128.store(field(level, SHIFT) + at, v128.and(open, f32x4.mul(f32x4.mul(f32x4.splat(screening), width), area)));
      }
    }
  }
}
