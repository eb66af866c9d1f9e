// DCD and XTC, a frame at a time. XTC's compression is undone by Mol* (MIT licence), which is bundled with this module.
import { InputError, LIMITS } from '@solvkit/core';
import { parseXtc } from 'molstar/lib/mol-io/reader/xtc/parser.js';
import type { Window } from './stream';

async function need(window: Window, length: number): Promise<DataView> {
  if (!(await window.fill(length))) throw new InputError('the file ends in the middle of a frame; is it cut short?');
  return new DataView(window.bytes.buffer, window.bytes.byteOffset, length);
}

function checkCount(atoms: number): number {
  if (atoms > 0 && atoms <= LIMITS.atoms) return atoms;
  throw new InputError(`a frame has ${atoms} atoms, but must have from 1 to ${LIMITS.atoms}`);
}

/** CHARMM's, NAMD's and X-PLOR's Fortran records, in either byte order. */
export async function* dcdFrames(window: Window): AsyncGenerator<Float64Array> {
  const little = window.bytes[0] !== 0;
  async function record(expected?: number): Promise<DataView> {
    const length = (await need(window, 4)).getUint32(0, little);
    const damaged = () => new InputError('the DCD data are damaged: a record has the wrong length');
    if (expected === undefined ? length > 1e6 : length !== expected) throw damaged();
    const view = await need(window, length + 8);
    if (view.getUint32(length + 4, little) !== length) throw damaged();
    window.drop(length + 8);
    return new DataView(view.buffer, view.byteOffset + 4, length);
  }
  const header = await record(84);
  const control = (k: number) => header.getInt32(4 + 4 * k, little);
  const [fixed, charmm] = [control(8), control(19) !== 0];
  await record();
  const atoms = checkCount((await record(4)).getInt32(0, little));
  if (fixed < 0 || fixed > atoms)
    throw new InputError(`the DCD data are damaged: ${fixed} of ${atoms} atoms are fixed`);
  // If some atoms are fixed, frames after the first have only the others.
  const free = fixed > 0 ? await record(4 * (atoms - fixed)) : undefined;
  for (let first: Float64Array | undefined; await window.fill(1);) {
    if (charmm && control(10) !== 0) await record(48);
    const moving = first && free;
    const count = moving ? atoms - fixed : atoms;
    const positions = first?.slice() ?? new Float64Array(3 * atoms);
    for (let axis = 0; axis < 3; axis++) {
      const values = await record(4 * count);
      for (let i = 0; i < count; i++)
        positions[3 * (moving ? moving.getInt32(4 * i, little) - 1 : i) + axis] = values.getFloat32(4 * i, little);
    }
    if (charmm && control(11) !== 0) await record(4 * count);
    first ??= free && positions.slice();
    yield positions;
  }
}

/** The decoder trusts a compressed frame's precision, bounds and first step size, and never ends on some wrong ones. */
function soundRanges(frame: DataView): boolean {
  const spans = [60, 64, 68].map((at) => frame.getInt32(at + 12) - frame.getInt32(at));
  const step = frame.getInt32(84);
  // Between 2²³ and 2²⁴ steps across, 8 µm at the usual precision, its arithmetic overflows.
  const widest = Math.max(...spans);
  const fits = Math.min(...spans) >= 0 && (widest < 2 ** 23 || (widest >= 2 ** 24 && widest < 2 ** 30 - 1));
  return frame.getFloat32(56) > 0 && fits && step >= 9 && step <= 72;
}

/** GROMACS's frames, each with its own header. Up to nine atoms are stored plainly, and more are compressed. */
export async function* xtcFrames(window: Window): AsyncGenerator<Float64Array> {
  const damaged = () => new InputError('the XTC data are damaged');
  while (await window.fill(1)) {
    const header = await need(window, 56);
    const atoms = checkCount(header.getInt32(4));
    if (header.getInt32(0) !== 1995 || header.getInt32(52) !== atoms) throw damaged();
    const packed = atoms > 9 ? (await need(window, 92)).getUint32(88) : 0;
    if (atoms > 9 && (packed > 16 * atoms + 64 || 8 * packed < atoms)) throw damaged();
    const length = atoms > 9 ? 92 + 4 * Math.ceil(packed / 4) : 56 + 12 * atoms;
    const frame = await need(window, length);
    if (atoms > 9 && !soundRanges(frame)) throw damaged();
    const parsed = await parseXtc(window.bytes.slice(0, length)).run();
    window.drop(length);
    if (parsed.isError) throw damaged();
    const [{ x, y, z }] = parsed.result.frames;
    yield new Float64Array(3 * atoms).map((_, at) => (at % 3 === 0 ? x : at % 3 === 1 ? y : z)[Math.floor(at / 3)]);
  }
}
