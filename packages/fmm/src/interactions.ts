// Decides, for each cell of targets, how each cell of sources reaches it: by the cheapest way that is accurate enough.
import { Matrices } from './matrices';
import type { Cell } from './tree';
import { pointCost, translationCost } from './tuning';
import type { Tuning } from './tuning';

// The kinds of entry, as in assembly/kernels.ts.
const PAIRS = 0;
const MULTIPOLE_TO_LOCAL = 1;
const MULTIPOLE_TO_TARGETS = 2;
const SOURCES_TO_LOCAL = 3;

/** A dipole's field starts at the first degree of both series, so fewer terms than this leave it poor. */
const LOWEST_ORDER = 3;
/** Cells wider than this many Debye lengths have no expansions: their terms would grow for too long. */
const WIDEST_CELL = 12;
/** The largest offset between two cells, in edges, that a translation spans. */
const FARTHEST = 15;

/** The least distance from the centre of one cell to a point of another, which are all within `reach` of its own. */
function clearance(from: Cell, to: Cell, distance: number, reach: number): number {
  const x = Math.max(0, Math.abs(from.x - to.x) - to.size / 2);
  const y = Math.max(0, Math.abs(from.y - to.y) - to.size / 2);
  const z = Math.max(0, Math.abs(from.z - to.z) - to.size / 2);
  return Math.max(distance - reach, Math.sqrt(x * x + y * y + z * z));
}

export class Interactions {
  /** Four numbers each, as assembly/memory.ts describes. */
  entries = new Int32Array(1024);
  count = 0;
  /** Each cell's first entry and the end of its entries. */
  readonly ranges: Int32Array;
  /** Which cells need each expansion. */
  readonly hasMultipole: Uint8Array;
  readonly hasLocal: Uint8Array;
  readonly matrices: Matrices;
  /** Of all entries, in pairs. */
  cost = 0;
  readonly #cells: readonly Cell[];
  readonly #tuning: Tuning;
  /** How many of each cell's targets are in leaves without sources. */
  readonly #strays: Int32Array;
  readonly #routes = new Map<number, readonly [rotation: number, shift: number]>();

  constructor(cells: readonly Cell[], tuning: Tuning) {
    this.#cells = cells;
    this.#tuning = tuning;
    this.ranges = new Int32Array(2 * cells.length);
    this.hasMultipole = new Uint8Array(cells.length);
    this.hasLocal = new Uint8Array(cells.length);
    this.matrices = new Matrices(tuning.order);
    this.#strays = Int32Array.from(cells, (cell) => (cell.children || cell.sources.count ? 0 : cell.targets.count));
    for (let index = cells.length - 1; index > 0; index--) this.#strays[cells[index].parent] += this.#strays[index];
    this.#visit(0, [0]);
    cells.forEach(({ parent, sources, targets }, index) => {
      if (sources.count) this.hasMultipole[index] |= this.hasMultipole[parent];
      if (targets.count) this.hasLocal[index] |= this.hasLocal[parent];
    });
  }

  /** Settles the candidates that it can for a cell of targets, and hands the others to its children. */
  #visit(index: number, candidates: readonly number[]): void {
    const target = this.#cells[index];
    if (!target.targets.count) return;
    const handedOn: number[] = [];
    const consider = (candidate: number): void => {
      const source = this.#cells[candidate];
      if (!source.sources.count || this.#settle(index, candidate)) return;
      if (!source.children) handedOn.push(candidate);
      for (let child = source.firstChild; child < source.firstChild + source.children; child++) {
        if (target.children) handedOn.push(child);
        else consider(child);
      }
    };
    this.ranges[2 * index] = this.count;
    for (const candidate of candidates) consider(candidate);
    this.ranges[2 * index + 1] = this.count;
    for (let k = 0; k < target.children; k++) this.#visit(target.firstChild + k, handedOn);
  }

  /** The order for a series about `cell` whose terms fall by `radius`/`distance`; Infinity if it is too slow. */
  #order(cell: Cell, radius: number, distance: number, alone: boolean): number {
    const { kappa, logCut, order: top } = this.#tuning;
    if (!(radius < distance) || kappa * cell.size > WIDEST_CELL) return Infinity;
    const order = Math.ceil(logCut / Math.log(radius / distance) - 1) + (alone ? 3 : 0);
    if (order > top) return Infinity;
    // Screening shrinks the sum faster than its remainder.
    return Math.min(top, Math.max(LOWEST_ORDER, order) + Math.round(2 * kappa * radius));
  }

  /** Writes an entry for two cells, unless they are better split. */
  #settle(index: number, candidate: number): boolean {
    const target = this.#cells[index];
    const source = this.#cells[candidate];
    const { sources } = source;
    const { targets } = target;
    const { kappa, range, pairCost } = this.#tuning;
    const distance = Math.sqrt((target.x - source.x) ** 2 + (target.y - source.y) ** 2 + (target.z - source.z) ** 2);
    if (kappa * (distance - sources.reach - targets.reach) > range) return true;

    // Targets away from all sources have no near field to outweigh the error of the far one.
    const alone = this.#strays[index] > targets.count / 4;
    let kind = PAIRS;
    let order = 0;
    let cost = pairCost * sources.count * targets.count;
    let final = (!source.children && !target.children) || cost < translationCost(LOWEST_ORDER);
    if (source.level === target.level && distance > 1.9 * source.size && distance < FARTHEST * source.size) {
      const larger = Math.max(sources.radius, targets.radius);
      const needed = this.#order(source, larger, distance - Math.min(sources.radius, targets.radius), alone);
      final ||= needed < Infinity;
      if (translationCost(needed) < cost) [kind, order, cost] = [MULTIPOLE_TO_LOCAL, needed, translationCost(needed)];
    }
    if (!target.children && targets.count * pointCost(LOWEST_ORDER) < cost) {
      const gap = clearance(source, target, distance, targets.reach);
      const needed = sources.reach < gap ? this.#order(source, sources.radius, gap, alone) : Infinity;
      const price = targets.count * pointCost(needed);
      final ||= needed < Infinity;
      if (price < cost) [kind, order, cost] = [MULTIPOLE_TO_TARGETS, needed, price];
    }
    if (!source.children && sources.count * pointCost(LOWEST_ORDER) < cost) {
      const gap = clearance(target, source, distance, sources.reach);
      const needed = targets.reach < gap ? this.#order(target, targets.radius, gap, alone) : Infinity;
      const price = sources.count * pointCost(needed);
      final ||= needed < Infinity;
      if (price < cost) [kind, order, cost] = [SOURCES_TO_LOCAL, needed, price];
    }
    // A few points gain nothing from any expansion of the cells around them.
    const few = pointCost(LOWEST_ORDER) / pairCost;
    final ||= (!target.children && sources.count < few) || (!source.children && targets.count < few);
    if (!final) return false;
    this.cost += cost;
    this.#write(kind, order, index, candidate);
    return true;
  }

  #write(kind: number, order: number, index: number, candidate: number): void {
    const source = this.#cells[candidate];
    const { begin, count } = source.sources;
    const last = 4 * (this.count - 1);
    const follows = this.count > this.ranges[2 * index] && this.entries[last] === PAIRS;
    if (kind === PAIRS && follows && this.entries[last + 2] === begin) {
      this.entries[last + 2] += count;
      return;
    }
    if (4 * this.count === this.entries.length) {
      const longer = new Int32Array(2 * this.entries.length);
      longer.set(this.entries);
      this.entries = longer;
    }
    const { entries } = this;
    const at = 4 * this.count++;
    const fromMultipole = kind === MULTIPOLE_TO_LOCAL || kind === MULTIPOLE_TO_TARGETS;
    entries[at] = kind | (order << 8);
    entries[at + 1] = fromMultipole ? candidate : begin;
    entries[at + 2] = begin + count;
    if (fromMultipole) this.hasMultipole[candidate] = 1;
    if (kind === MULTIPOLE_TO_LOCAL || kind === SOURCES_TO_LOCAL) this.hasLocal[index] = 1;
    if (kind === MULTIPOLE_TO_LOCAL) {
      const route = this.#route(source, this.#cells[index]);
      entries[at + 2] = route[0];
      entries[at + 3] = route[1];
    }
  }

  #route(source: Cell, target: Cell): readonly [rotation: number, shift: number] {
    const x = Math.round((target.x - source.x) / source.size);
    const y = Math.round((target.y - source.y) / source.size);
    const z = Math.round((target.z - source.z) / source.size);
    const key = (source.level * 32 + z + FARTHEST) * 256 + x * x + y * y;
    let route = this.#routes.get(key);
    if (!route) {
      const shift = this.matrices.shift('across', this.#tuning.kappa * source.size, Math.sqrt(x * x + y * y + z * z));
      route = [this.matrices.rotation(x, y, z), shift];
      this.#routes.set(key, route);
    }
    return route;
  }
}
