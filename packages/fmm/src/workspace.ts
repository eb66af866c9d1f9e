// Lays a tree and its interactions out in WebAssembly's memory, as assembly/memory.ts reads them, and runs the passes.
import { inChunks, InputError } from '@solvkit/core';
import type { Steps } from '@solvkit/core';
import { createTeamSync, Layout } from '@solvkit/parallel';
import type { Team } from '@solvkit/parallel';
import { harmonicConstants, termsBelow } from './basis';
import { binaries } from './generated/wasm';
import type { Interactions } from './interactions';
import type { Tree } from './tree';
import type { Tuning } from './tuning';

interface Passes {
  /** The multipoles of cells of one level, from their sources or their children. */
  gather(begin: number, end: number, first: number, dipoles: number): void;
  /** The local expansions of cells of one level, from their parents and their entries. */
  spread(begin: number, end: number, first: number, dipoles: number): void;
  /** The sums at blocks of targets, from their leaf's local expansion and the entries of all cells above them. */
  collect(begin: number, end: number, first: number, dipoles: number, fields: number): void;
}

const CELL_WORDS = 20;
const SOURCE_NUMBERS = 7;
const SCRATCH_AREAS = 5;
const BLOCK_SIZE = 128;
const MOST_BYTES = 2 ** 31;
/** About 50 ms of work, between two chances to cancel. */
const PAIRS_PER_STEP = 3e7;

/** Each leaf's targets in ranges small enough to share among threads: the leaf, the first and the end. */
function targetBlocks({ cells }: Tree): number[] {
  const blocks: number[] = [];
  cells.forEach(({ children, targets: { begin, count } }, index) => {
    if (children) return;
    for (let done = 0; done < count; done += BLOCK_SIZE) {
      blocks.push(index, begin + done, begin + Math.min(count, done + BLOCK_SIZE));
    }
  });
  return blocks;
}

/** The cells' records, with room reserved for their expansions, and the matrices to and from their parents made. */
function cellRecords(
  { cells }: Tree,
  interactions: Interactions,
  { kappa, order }: Tuning,
  layout: Layout,
): Int32Array {
  const { hasMultipole, hasLocal, ranges, matrices } = interactions;
  const words = new Int32Array(CELL_WORDS * cells.length);
  const numbers = new Float64Array(words.buffer);
  const expansion = (needed: number) => (needed ? layout.reserve(16 * termsBelow(order + 1)) : 0);
  cells.forEach(({ x, y, z, size, parent, firstChild, children, sources }, index) => {
    const up = hasMultipole[parent] ? matrices.shift('up', kappa * size) : 0;
    const down = hasLocal[parent] ? matrices.shift('down', kappa * size) : 0;
    const rotation =
      hasMultipole[parent] || hasLocal[parent] ? matrices.rotation(1, 1, z > cells[parent].z ? 1 : -1) : 0;
    const at = CELL_WORDS * index;
    numbers.set([x, y, z, size], at / 2);
    words.set([parent, firstChild, children, sources.begin, sources.begin + sources.count], at + 8);
    words.set([expansion(hasMultipole[index]), expansion(hasLocal[index]), rotation, up, down], at + 13);
    words.set([ranges[2 * index], ranges[2 * index + 1]], at + 18);
  });
  return words;
}

export class Workspace {
  readonly #team: Team<Passes>;
  readonly #sources: Float64Array;
  /** Seven columns: x, y, z, the potential and the field. */
  readonly #targets: Float64Array;
  readonly #sourceOrder: Int32Array;
  readonly #targetOrder: Int32Array;
  /** The first cell of each level, and the end of the last. */
  readonly #levels: number[] = [];
  readonly #blocks: number;
  readonly #steps: number;

  constructor(tree: Tree, interactions: Interactions, tuning: Tuning, threads: number) {
    const { cells, sources, targets } = tree;
    const { matrices } = interactions;
    const layout = new Layout();
    const header = layout.reserve(64);
    const copies: [address: number, data: Int32Array | Float64Array][] = [];
    const place = (data: Int32Array | Float64Array) => {
      copies.push([layout.reserve(data.byteLength), data]);
      return copies[copies.length - 1][0];
    };
    const blocks = targetBlocks(tree);
    // A spare slot lets the kernels load two targets where there is one.
    const column = targets.original.length + 1;
    const areaBytes = 64 * Math.ceil((tuning.order + 3) ** 2 / 4);
    const cellsAt = place(cellRecords(tree, interactions, tuning, layout));
    const sourcesAt = layout.reserve(8 * SOURCE_NUMBERS * sources.original.length);
    const targetsAt = layout.reserve(8 * 7 * column);
    const entriesAt = place(interactions.entries.subarray(0, 4 * interactions.count));
    const blocksAt = place(Int32Array.from(blocks));
    const constantsAt = place(Float64Array.from(harmonicConstants(tuning.order)));
    const matricesAt = layout.reserve(matrices.bytes);
    const scratchAt = layout.reserve(SCRATCH_AREAS * areaBytes * threads);
    if (layout.bytes > MOST_BYTES) {
      const needed = (layout.bytes / 2 ** 30).toPrecision(2);
      throw new InputError(`this sum needs ${needed} GiB, and the limit is 2: use fewer points or a looser tolerance`);
    }

    this.#team = createTeamSync<Passes>(binaries, { bytes: layout.bytes, threads, chunksPerThread: 16 });
    const { buffer } = this.#team;
    matrices.all.reduce((address, matrix) => (copies.push([address, matrix]), address + matrix.byteLength), matricesAt);
    for (const [address, data] of copies) {
      new Uint8Array(buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    }
    new Float64Array(buffer, header, 1)[0] = tuning.kappa;
    const addresses = [cellsAt, sourcesAt, targetsAt, 8 * column, entriesAt, blocksAt, constantsAt, matricesAt];
    new Int32Array(buffer, header + 8).set([tuning.order, ...addresses, scratchAt, areaBytes]);
    this.#sources = new Float64Array(buffer, sourcesAt, SOURCE_NUMBERS * sources.original.length);
    this.#targets = new Float64Array(buffer, targetsAt, 7 * column);
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < sources.original.length; i++)
        this.#sources[SOURCE_NUMBERS * i + axis] = sources.positions[3 * i + axis];
      for (let i = 0; i < column - 1; i++) this.#targets[axis * column + i] = targets.positions[3 * i + axis];
    }
    this.#sourceOrder = sources.original;
    this.#targetOrder = targets.original;
    cells.forEach(({ level }, index) => (this.#levels[level] ??= index));
    this.#levels.push(cells.length);
    this.#blocks = blocks.length / 3;
    this.#steps = Math.max(1, interactions.cost / PAIRS_PER_STEP / this.#team.threads);
  }

  setStrengths(charges?: Float64Array, dipoles?: Float64Array): void {
    const [sources, order] = [this.#sources, this.#sourceOrder];
    for (let i = 0; i < order.length; i++) {
      sources[SOURCE_NUMBERS * i + 3] = charges ? charges[order[i]] : 0;
      for (let axis = 0; axis < 3; axis++)
        sources[SOURCE_NUMBERS * i + 4 + axis] = dipoles ? dipoles[3 * order[i] + axis] : 0;
    }
  }

  *run(dipoles: boolean, fields: boolean): Steps<void> {
    const [team, levels] = [this.#team, this.#levels];
    const chunk = (count: number) => Math.max(4 * team.threads, count / this.#steps);
    const sweep = (pass: 'gather' | 'spread', level: number) => {
      const count = levels[level + 1] - levels[level];
      return inChunks('summing the far field', count, chunk(count), (begin, end) =>
        team.run(pass, end - begin, 2, levels[level] + begin, +dipoles),
      );
    };
    for (let level = levels.length - 2; level > 0; level--) yield* sweep('gather', level);
    for (let level = 1; level < levels.length - 1; level++) yield* sweep('spread', level);
    yield* inChunks('summing the near field', this.#blocks, chunk(this.#blocks), (begin, end) =>
      team.run('collect', end - begin, 1, begin, +dipoles, +fields),
    );
  }

  /** Columns of the targets as rows, in the caller's order. */
  read(first: number, width: number): Float64Array {
    const [targets, order] = [this.#targets, this.#targetOrder];
    const rows = new Float64Array(width * order.length);
    for (let k = 0; k < width; k++) {
      const start = (first + k) * (order.length + 1);
      for (let i = 0; i < order.length; i++) rows[width * order[i] + k] = targets[start + i];
    }
    return rows;
  }

  close(): void {
    this.#team.close();
  }
}
