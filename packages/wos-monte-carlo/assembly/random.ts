// xoshiro256+ (Blackman & Vigna 2021). Its state is in globals, of which each thread has its own.

let s0: u64 = 0;
let s1: u64 = 0;
let s2: u64 = 0;
let s3: u64 = 0;

/** Where `drawOnCircle` and `drawDirection` leave their unit vectors. */
export let drawnX: f64 = 0;
export let drawnY: f64 = 0;
export let drawnZ: f64 = 0;

function join(high: u32, low: u32): u64 {
  return (u64(high) << 32) | u64(low);
}

/** SplitMix64's output function, which is one-to-one. */
function scramble(word: u64): u64 {
  word = (word ^ (word >> 30)) * join(0xbf58476d, 0x1ce4e5b9);
  word = (word ^ (word >> 27)) * join(0x94d049bb, 0x133111eb);
  return word ^ (word >> 31);
}

/** Every pair of a seed and a block has a stream of its own. */
export function startStream(seed: u32, block: u32): void {
  const stride = join(0x9e3779b9, 0x7f4a7c15);
  const key = scramble(join(seed, block));
  s0 = scramble(key + stride);
  s1 = scramble(key + 2 * stride);
  s2 = scramble(key + 3 * stride);
  s3 = scramble(key + 4 * stride);
}

// @inline
function next(): u64 {
  const word = s0 + s3;
  const shifted = s1 << 17;
  s2 ^= s0;
  s3 ^= s1;
  s1 ^= s2;
  s0 ^= s3;
  s2 ^= shifted;
  s3 = rotl<u64>(s3, 45);
  return word;
}

// @inline
export function uniform(): f64 {
  return f64(i64(next() >> 11)) * (1.0 / 9007199254740992.0);
}

/**
 * Draws a point of the unit circle, and returns a uniform number from the other half of the same word. The point is the
 * fourth power of one within 45° of the axis, where short series hold, so that no draw is rejected.
 */
// @inline
export function drawOnCircle(): f64 {
  const word = next();
  const angle = f64(i32(word)) * (Math.PI / 8589934592.0);
  const a2 = angle * angle;
  const sin = angle * (1 - a2 * (1 / 6.0 - a2 * (1 / 120.0 - a2 * (1 / 5040.0 - a2 * (1 / 362880.0)))));
  const cos = 1 - a2 * (0.5 - a2 * (1 / 24.0 - a2 * (1 / 720.0 - a2 * (1 / 40320.0 - a2 * (1 / 3628800.0)))));
  // Squaring squares the length too. This takes it back to 1, to rounding.
  const scale = 2 - (cos * cos + sin * sin);
  const x = scale * (cos * cos - sin * sin);
  const y = scale * 2 * cos * sin;
  drawnX = x * x - y * y;
  drawnY = 2 * x * y;
  return (f64(i64(word >> 32)) + 0.5) * (1.0 / 4294967296.0);
}

// @inline
export function drawDirection(): void {
  drawnZ = 2 * drawOnCircle() - 1;
  const across = sqrt(1 - drawnZ * drawnZ);
  drawnX *= across;
  drawnY *= across;
}
