// The grids that a section asks for.
import { InputError } from '@solvkit/core';
import { boundsOf } from '@solvkit/geometry';
import type { Grid } from '@solvkit/geometry';
import type { Centre, Elec } from './elec';
import type { Atoms } from './molecules';

export interface Span {
  readonly min: readonly number[];
  readonly max: readonly number[];
}

/** Ever finer grids, and the part of space whose energy they give. */
export interface Chain {
  readonly grids: readonly Grid[];
  readonly share: Span;
  /** Which of `mg-para`'s processors it is. */
  readonly rank?: number;
}

/** Automatic focusing shrinks the spacing by at most this factor from one grid to the next. */
const STEEPEST = 4;

const EVERYWHERE = { min: [-Infinity, -Infinity, -Infinity], max: [Infinity, Infinity, Infinity] };

export const spanOf = (grid: Grid): Span => ({
  min: grid.map((nodes) => nodes[0]),
  max: grid.map((nodes) => nodes[nodes.length - 1]),
});

const about = (centre: readonly number[], lengths: readonly number[]): Span => ({
  min: centre.map((x, k) => x - lengths[k] / 2),
  max: centre.map((x, k) => x + lengths[k] / 2),
});

const lengthsOf = ({ min, max }: Span) => max.map((high, k) => high - min[k]);
const middleOf = ({ min, max }: Span) => max.map((high, k) => (high + min[k]) / 2);

function gridOver({ min, max }: Span, counts: readonly number[]): Grid {
  const [x, y, z] = counts.map((count, k) =>
    Float64Array.from({ length: count }, (_, i) => min[k] + (i * (max[k] - min[k])) / (count - 1)),
  );
  return [x, y, z];
}

export function checkWithin(inner: Span, outer: Span, place: string): void {
  const axis = inner.min.findIndex((low, k) => low < outer.min[k] - 1e-6 || inner.max[k] > outer.max[k] + 1e-6);
  if (axis >= 0) throw new InputError(`${place}: the fine grid reaches beyond the coarse one along ${'xyz'[axis]}`);
}

/** From the coarse span to the fine in equal ratios. Each is centred on the fine one, as far as that before it allows. */
function focus(coarse: Span, fine: Span, { dime, place }: Elec): Grid[] {
  const [from, to] = [lengthsOf(coarse), lengthsOf(fine)];
  if (to.some((length, k) => length > from[k])) throw new InputError(`${place}: fglen must not be larger than cglen`);
  const steps = Math.max(
    1,
    ...from.map((length, k) => Math.ceil(Math.log(length / to[k]) / Math.log(STEEPEST) - 1e-9)),
  );
  const spans = [coarse];
  for (let step = 1; step <= steps; step++) {
    const { min, max } = spans[step - 1];
    const lengths = from.map((length, k) => length * (to[k] / length) ** (step / steps));
    const centre = middleOf(fine).map((x, k) =>
      Math.min(max[k] - lengths[k] / 2, Math.max(min[k] + lengths[k] / 2, x)),
    );
    spans.push(about(centre, lengths));
  }
  return spans.map((span) => gridOver(span, dime));
}

/** `mg-para` cuts the fine span into blocks, and focuses on each with some overlap. */
function partitions(coarse: Span, fine: Span, elec: Elec): Chain[] {
  const { pdime, ofrac, place } = elec;
  const count = pdime[0] * pdime[1] * pdime[2];
  if ((elec.async ?? 0) >= count) throw new InputError(`${place}: async must be below ${count}, the number of blocks`);
  const ranks = elec.async === undefined ? [...Array(count).keys()] : [elec.async];
  return ranks.map((rank) => {
    const block = [rank % pdime[0], Math.floor(rank / pdime[0]) % pdime[1], Math.floor(rank / (pdime[0] * pdime[1]))];
    const at = (k: number, blocks: number) => fine.min[k] + (blocks * lengthsOf(fine)[k]) / pdime[k];
    const overlapping = {
      min: block.map((i, k) => at(k, Math.max(0, i - ofrac))),
      max: block.map((i, k) => at(k, Math.min(pdime[k], i + 1 + ofrac))),
    };
    const share = {
      min: block.map((i, k) => (i === 0 ? -Infinity : at(k, i))),
      max: block.map((i, k) => (i + 1 === pdime[k] ? Infinity : at(k, i + 1))),
    };
    return { grids: focus(coarse, overlapping, elec), share, rank };
  });
}

export function chainsOf(elec: Elec, molecules: readonly Atoms[]): Chain[] {
  const place = (centre: Centre) => {
    if (typeof centre !== 'number') return centre;
    const { positions, radii } = molecules[centre - 1];
    return middleOf(boundsOf({ positions, radii: radii.map(() => 0) }));
  };
  if (elec.type === 'mg-manual' || elec.type === 'mg-dummy')
    return [{ grids: [gridOver(about(place(elec.gcent), elec.glen), elec.dime)], share: EVERYWHERE }];
  const [coarse, fine] = [about(place(elec.cgcent), elec.cglen), about(place(elec.fgcent), elec.fglen)];
  return elec.type === 'mg-para'
    ? partitions(coarse, fine, elec)
    : [{ grids: focus(coarse, fine, elec), share: EVERYWHERE }];
}
