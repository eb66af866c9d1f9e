import type { Topology } from './topology';

/** Atom i's partners are those from `starts[i]` up to `starts[i + 1]`. All come after it, in rising order. */
export interface Pairs {
  readonly starts: Int32Array;
  readonly partners: Int32Array;
}

/** Pairs this much beyond the cutoff, in Å, are listed too, so that the list outlasts some steps. */
const SKIN = 1.5;

/** So many consecutive atoms share a bounding sphere. */
const GROUP = 16;

const furtherFrom = (bonded: Topology['bonded'], atoms: Iterable<number>) =>
  new Set([...atoms].flatMap((i) => [i, ...bonded[i]]));

/**
 * The pairs that are more than three bonds apart and may be within the cutoff. It is made anew as soon as it could
 * miss one, and always in the same order, so a sum over it does not depend on when that was.
 */
export class PairList {
  /** The pairs that are just three bonds apart. */
  readonly threeApart: Pairs;
  readonly #near: number[][];
  readonly #reach: number;
  readonly #listedAt: Float64Array;
  #pairs?: Pairs;

  constructor({ bonded }: Topology, cutoff: number) {
    const three = bonded.map((partners, i) => {
      const withinTwo = furtherFrom(bonded, partners);
      const withinThree = [...furtherFrom(bonded, withinTwo)].filter((j) => j > i).sort((j, k) => j - k);
      return { all: withinThree, outer: withinThree.filter((j) => !withinTwo.has(j)) };
    });
    const starts = new Int32Array(bonded.length + 1);
    three.forEach(({ outer }, i) => (starts[i + 1] = starts[i] + outer.length));
    this.threeApart = { starts, partners: Int32Array.from(three.flatMap(({ outer }) => outer)) };
    this.#near = three.map(({ all }) => all);
    this.#reach = cutoff + SKIN;
    this.#listedAt = new Float64Array(3 * bonded.length);
  }

  at(positions: Float64Array): Pairs {
    if (!this.#pairs || (this.#reach < Infinity && this.#hasMoved(positions))) this.#pairs = this.#list(positions);
    return this.#pairs;
  }

  #hasMoved(positions: Float64Array): boolean {
    const before = this.#listedAt;
    for (let at = 0; at < positions.length; at += 3) {
      const moved2 =
        (positions[at] - before[at]) ** 2 +
        (positions[at + 1] - before[at + 1]) ** 2 +
        (positions[at + 2] - before[at + 2]) ** 2;
      if (moved2 > (SKIN / 2) ** 2) return true;
    }
    return false;
  }

  #list(positions: Float64Array): Pairs {
    const [count, reach] = [this.#near.length, this.#reach];
    const distance2 = (i: number, j: number) =>
      (positions[3 * i] - positions[3 * j]) ** 2 +
      (positions[3 * i + 1] - positions[3 * j + 1]) ** 2 +
      (positions[3 * i + 2] - positions[3 * j + 2]) ** 2;
    const radii = new Float64Array(Math.ceil(count / GROUP));
    for (let i = 0; i < count; i++) {
      const group = Math.floor(i / GROUP);
      radii[group] = Math.max(radii[group], Math.sqrt(distance2(i, group * GROUP)));
    }
    const [starts, nearTo] = [new Int32Array(count + 1), new Int32Array(count).fill(-1)];
    let partners = this.#pairs?.partners ?? new Int32Array(count);
    for (let i = 0, filled = 0; i < count; starts[++i] = filled) {
      if (filled + count > partners.length) {
        const longer = new Int32Array(Math.ceil(1.5 * (filled + count)));
        longer.set(partners);
        partners = longer;
      }
      for (const j of this.#near[i]) nearTo[j] = i;
      for (let group = Math.floor(i / GROUP); group < radii.length; group++) {
        if (distance2(i, group * GROUP) > (reach + radii[group]) ** 2) continue;
        for (let j = Math.max(i + 1, group * GROUP), end = Math.min(count, (group + 1) * GROUP); j < end; j++)
          if (distance2(i, j) < reach * reach && nearTo[j] !== i) partners[filled++] = j;
      }
    }
    this.#listedAt.set(positions);
    return { starts, partners };
  }
}
