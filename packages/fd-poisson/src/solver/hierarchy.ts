import type { Grid } from '@solvkit/geometry';
import type { Layout } from '@solvkit/parallel';
import { coarsenAxis } from './coarsening';
import type { Tap } from './coarsening';

/** A level's cells may be merged up to this many of its nominal spacings. */
const WIDEST = 1.4;

/** One grid's shape, and the addresses of its arrays. */
export interface Level {
  /** Nodes in a row, padded to a multiple of four. */
  readonly width: number;
  readonly rows: number;
  readonly planes: number;
  /** What the kernels take as `level`. */
  readonly header: number;
  readonly weights: readonly number[];
  readonly shift: number;
  readonly rhs: number;
  readonly correction: number;
  readonly scratch: number;
}

/** Addresses of the tables of taps, by axis, between a level and the next coarser one. */
export type Transfer = Readonly<Record<'prolong' | 'restrict' | 'edges', readonly number[]>>;

/** Plans the memory of a grid and its coarser versions, down to a single cell. */
export class Hierarchy {
  readonly levels: Level[] = [];
  readonly transfers: Transfer[] = [];
  /** Holds a transfer half done: fine along x, coarse along y and z. */
  readonly halfway: number;
  /** A double for each plane. */
  readonly sums: number;
  readonly #layout: Layout;
  readonly #tables = new Map<number, readonly Tap[]>();

  constructor(layout: Layout, finest: Grid, spacing: number) {
    this.#layout = layout;
    this.#addLevel(finest);
    for (let grid = finest, nominal = 2 * spacing; grid.some((axis) => axis.length > 2); nominal *= 2) {
      const axes = grid.map((axis) => coarsenAxis(axis, WIDEST * nominal));
      if (axes.every(({ coarse }, axis) => coarse.length === grid[axis].length)) continue;
      grid = [axes[0].coarse, axes[1].coarse, axes[2].coarse];
      this.#addLevel(grid);
      const tables = (map: keyof Transfer) => axes.map((axis) => this.#addTable(axis[map]));
      this.transfers.push({ prolong: tables('prolong'), restrict: tables('restrict'), edges: tables('edges') });
    }
    this.halfway = this.reserveArray({ ...this.levels[1], width: this.levels[0].width });
    this.sums = layout.reserve(8 * this.levels[0].planes);
  }

  /** Reserves an array of a level's shape, with the spare plane either side that the kernels read. */
  reserveArray({ width, rows, planes }: Pick<Level, 'width' | 'rows' | 'planes'>): number {
    const plane = 4 * width * rows;
    return this.#layout.reserve((planes + 2) * plane + 16) + plane;
  }

  #addLevel([x, y, z]: Grid): void {
    const shape = { width: 4 * Math.ceil(x.length / 4), rows: y.length, planes: z.length };
    const array = () => this.reserveArray(shape);
    const header = this.#layout.reserve(24);
    this.levels.push({
      ...shape,
      header,
      weights: [array(), array(), array()],
      shift: array(),
      rhs: array(),
      correction: array(),
      scratch: array(),
    });
  }

  /** The table ends in taps of zero, for a row's padding. */
  #addTable(taps: readonly Tap[]): number {
    const address = this.#layout.reserve(16 * (taps.length + 3));
    this.#tables.set(address, taps);
    return address;
  }

  /** Writes the headers and tables into the memory that was planned. */
  write(buffer: ArrayBufferLike): void {
    const [words, floats] = [new Uint32Array(buffer), new Float32Array(buffer)];
    for (const { header, weights, shift, width, rows } of this.levels)
      words.set([...weights, shift, 4 * width, 4 * width * rows], header / 4);
    for (const [address, taps] of this.#tables) {
      for (const [index, { first, weights }] of taps.entries()) {
        words[address / 4 + 4 * index] = first;
        floats.set(weights, address / 4 + 4 * index + 1);
      }
    }
  }
}
