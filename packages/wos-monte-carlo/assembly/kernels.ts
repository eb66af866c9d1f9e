// Blocks of walks. src/walker.ts lays out what they read and write.
import { endBall, endX, endY, endZ, jumps, jumpToSphere, landOn, walkOn } from './inside';
import { steps, useRules, walkOutside } from './outside';
import { drawnX, drawnY, drawOnCircle, startStream, uniform } from './random';
import { readScene } from './scene';
import { resetWeights, settleWeights, useSalts } from './weights';

/** A launch: its ball or 0, its members' first and last addresses, its tally's offset, its walks, the share followed. */
const LAUNCH: usize = 48;

/** A member is x, y, z from its ball's centre, and its weight. */
const ROW: usize = 32;

/** A tally: the score up to the surface, the work up to it and beyond it, one spare; then the sums for each salt. */
const SUMS: usize = 32;

/** The cosine and sine of the golden angle. */
const GOLDEN_COS = -0.7373688780783197;
const GOLDEN_SIN = 0.6754902942615238;

/** At the end of a jump: the members' signed density of arrival, over the density that it was drawn from. */
function netShare(first: usize, last: usize, radius: f64): f64 {
  let net: f64 = 0;
  let gross: f64 = 0;
  for (let at = first; at < last; at += ROW) {
    const x = load<f64>(at);
    const y = load<f64>(at, 8);
    const z = load<f64>(at, 16);
    const distance2 = (endX - x) * (endX - x) + (endY - y) * (endY - y) + (endZ - z) * (endZ - z);
    const density = (load<f64>(at, 24) * (radius * radius - x * x - y * y - z * z)) / (distance2 * sqrt(distance2));
    net += density;
    gross += abs(density);
  }
  return net / gross;
}

/**
 * The members of a launch are weighted points in one ball, and share their walks. The first jumps form a shifted
 * Fibonacci lattice, and where opposite members would arrive alike they cancel.
 */
function launchFromBall(ball: usize, first: usize, last: usize, walks: f64, followed: f64, tally: usize): void {
  const radius = load<f64>(ball, 24);
  let gross: f64 = 0;
  for (let at = first; at < last; at += ROW) gross += abs(load<f64>(at, 24));
  const weight = gross / walks;
  drawOnCircle();
  let cos = drawnX;
  let sin = drawnY;
  let member = first;
  let passed: f64 = 0;
  // Two systematic samples, of which walks outlive cancelling and which are followed into the solvent.
  let survival = uniform();
  let following = uniform();
  for (let walk = uniform(); walk < walks; walk++) {
    for (; member + ROW < last && walk * weight >= passed + abs(load<f64>(member, 24)); member += ROW)
      passed += abs(load<f64>(member, 24));
    const turned = GOLDEN_COS * cos - GOLDEN_SIN * sin;
    sin = GOLDEN_SIN * cos + GOLDEN_COS * sin;
    cos = turned;
    const share = min(1, (walk * weight - passed) / abs(load<f64>(member, 24)));
    jumpToSphere(load<f64>(member), load<f64>(member, 8), load<f64>(member, 16), radius, share, cos, sin);
    const net = netShare(first, last, radius);
    if ((survival += abs(net)) < 1) continue;
    survival -= 1;
    const next = landOn(ball);
    const signed = copysign(weight, net);
    store<f64>(tally, load<f64>(tally) + signed * walkOn(next));
    if ((following += followed) < 1) continue;
    following -= 1;
    follow(endX, endY, endZ, endBall, signed / followed, tally);
  }
}

function follow(x: f64, y: f64, z: f64, ball: usize, weight: f64, tally: usize): void {
  const before = jumps + steps;
  resetWeights(weight, tally + SUMS);
  walkOutside(x, y, z, ball);
  settleWeights();
  const work = jumps + steps - before;
  store<f64>(tally, load<f64>(tally, 8) - work, 8);
  store<f64>(tally, load<f64>(tally, 16) + work, 16);
}

/** Block i of the range is number `first` + i·`stride`. It fills `size` bytes from `out` + i·`size`. */
export function walkBlocks(
  begin: i32,
  end: i32,
  scene: usize,
  rules: usize,
  seed: u32,
  first: u32,
  stride: u32,
  out: usize,
  size: usize,
): void {
  readScene(scene);
  useRules(load<f64>(rules), load<f64>(rules, 8), load<f64>(rules, 16));
  const launches = usize(load<f64>(rules, 24));
  const launchesEnd = launches + LAUNCH * usize(load<f64>(rules, 32));
  for (let i = begin; i < end; i++) {
    const block = out + i * size;
    memory.fill(block, 0, size);
    useSalts(usize(load<f64>(rules, 40)), usize(load<f64>(rules, 48)), block);
    startStream(seed, first + i * stride);
    for (let launch = launches; launch < launchesEnd; launch += LAUNCH) {
      const ball = usize(load<f64>(launch));
      const member = usize(load<f64>(launch, 8));
      const tally = block + usize(load<f64>(launch, 24));
      const walks = load<f64>(launch, 32);
      const before = jumps + steps;
      if (ball !== 0) launchFromBall(ball, member, usize(load<f64>(launch, 16)), walks, load<f64>(launch, 40), tally);
      else
        for (let walk: f64 = 0; walk < walks; walk++)
          follow(load<f64>(member), load<f64>(member, 8), load<f64>(member, 16), 0, 1 / walks, tally);
      store<f64>(tally, load<f64>(tally, 8) + (jumps + steps - before), 8);
    }
  }
}
