// CHARMM's DCD format: Fortran records, little-endian, without a unit cell.

/** AKMA's unit of time, in ps. */
const AKMA = 0.04888821;

interface DcdLayout {
  readonly atoms: number;
  readonly frames: number;
  /** The first frame is this many steps after time zero, and so are the others after each other. */
  readonly stepsPerFrame: number;
  /** In fs. */
  readonly timeStep: number;
}

/** The start of a DCD file. Its length is always the same, so it can be rewritten as frames are added. */
export function dcdHeader({ atoms, frames, stepsPerFrame, timeStep }: DcdLayout): Uint8Array {
  const bytes = new Uint8Array(196);
  const view = new DataView(bytes.buffer);
  const steps = Math.min(2 ** 31 - 1, frames * stepsPerFrame);
  const words = {
    0: 84,
    8: frames,
    12: stepsPerFrame,
    16: stepsPerFrame,
    20: steps,
    84: 24,
    88: 84,
    92: 84,
    96: 1,
    180: 84,
    184: 4,
    188: atoms,
    192: 4,
  };
  for (const [at, value] of Object.entries(words)) view.setInt32(Number(at), value, true);
  view.setFloat32(44, timeStep / 1000 / AKMA, true);
  bytes.set(new TextEncoder().encode('CORD'), 4);
  bytes.set(new TextEncoder().encode('* solvkit dynamics'.padEnd(80)), 100);
  return bytes;
}

export function dcdFrame(positions: Float64Array): Uint8Array {
  const atoms = positions.length / 3;
  const view = new DataView(new ArrayBuffer(3 * (4 * atoms + 8)));
  for (let axis = 0, at = 0; axis < 3; axis++, at += 4 * atoms + 8) {
    view.setInt32(at, 4 * atoms, true);
    for (let i = 0; i < atoms; i++) view.setFloat32(at + 4 + 4 * i, positions[3 * i + axis], true);
    view.setInt32(at + 4 + 4 * atoms, 4 * atoms, true);
  }
  return new Uint8Array(view.buffer);
}
