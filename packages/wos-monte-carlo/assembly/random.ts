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
export function uniform(): f64 {
  const word = s0 + s3;
  const shifted = s1 << 17;
  s2 ^= s0;
  s3 ^= s1;
  s1 ^= s2;
  s0 ^= s3;
  s2 ^= shifted;
  s3 = rotl<u64>(s3, 45);
  return f64(i64(word >> 11)) * (1.0 / 9007199254740992.0);
}

/** Leaves a point of the unit disc in `drawnX` and `drawnY`, and returns the square of its distance. */
// @inline
function drawInDisc(): f64 {
  let square: f64;
  do {
    drawnX = 2 * uniform() - 1;
    drawnY = 2 * uniform() - 1;
    square = drawnX * drawnX + drawnY * drawnY;
  } while (square >= 1 || square < 1e-30);
  return square;
}

export function drawOnCircle(): void {
  const scale = 1 / sqrt(drawInDisc());
  drawnX *= scale;
  drawnY *= scale;
}

/** Marsaglia's (1972) method. */
export function drawDirection(): void {
  const square = drawInDisc();
  const scale = 2 * sqrt(1 - square);
  drawnX *= scale;
  drawnY *= scale;
  drawnZ = 1 - 2 * square;
}
