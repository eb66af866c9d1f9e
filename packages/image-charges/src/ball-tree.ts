// A fast multipole method whose sources or targets are whole expansions on spheres (Gan, Jiang, Luijten & Xu 2016,
// remark 17). Sums from points to points go to @solvkit/fmm instead.
import type { Steps } from '@solvkit/core';
import { addCharge, addValue, emptyExpansion } from './harmonics';
import type { Expansion, PointValues } from './harmonics';
import { translate } from './translate';

/** Points, each with the sphere that it lies in, or −1. That sphere and the point do not feel each other. */
export interface OwnedPoints {
  readonly positions: Float64Array;
  readonly owners: Int32Array;
}

/** A ball around some spheres or points. A leaf is one sphere, or a few points. */
interface Node {
  readonly expansion: Expansion;
  readonly items: Int32Array;
  readonly children: readonly Node[];
  readonly isSphere: boolean;
  /** The radius of its largest sphere; 0 if it holds points. */
  readonly grain: number;
  /** Whether any sum needs its expansion. */
  used: boolean;
}

interface Link {
  readonly source: Node;
  readonly target: Node;
  readonly fromOrder: number;
  readonly toOrder: number;
}

/** The order of a link's end whose points are taken one by one. */
const POINTS = -1;
const LEAF_POINTS = 16;

// In nanoseconds, roughly.
const halfTranslation = (order: number) => 100 + (order + 1) ** 2 * (9 + 0.9 * order);
const pointCost = (order: number) => 30 + 2.5 * (order + 1) ** 2;

function buildTree(members: readonly Expansion[] | OwnedPoints, order: number): Node | undefined {
  const spheres = 'owners' in members ? undefined : members;
  const positions =
    'owners' in members ? members.positions : Float64Array.from(members.flatMap(({ x, y, z }) => [x, y, z]));
  const build = (items: Int32Array): Node => {
    if (spheres && items.length === 1) {
      const expansion = spheres[items[0]];
      return { expansion, items, children: [], isSphere: true, grain: expansion.radius, used: false };
    }
    const low = [0, 1, 2].map((k) => items.reduce((least, i) => Math.min(least, positions[3 * i + k]), Infinity));
    const high = [0, 1, 2].map((k) => items.reduce((most, i) => Math.max(most, positions[3 * i + k]), -Infinity));
    const [x, y, z] = low.map((value, k) => (value + high[k]) / 2);
    let radius = 1e-30;
    for (const i of items) {
      const distance = Math.sqrt(
        (positions[3 * i] - x) ** 2 + (positions[3 * i + 1] - y) ** 2 + (positions[3 * i + 2] - z) ** 2,
      );
      radius = Math.max(radius, distance + (spheres ? spheres[i].radius : 0));
    }
    const children = [];
    if (spheres || items.length > LEAF_POINTS) {
      const widths = high.map((value, k) => value - low[k]);
      const axis = widths.indexOf(Math.max(...widths));
      items.sort((i, j) => positions[3 * i + axis] - positions[3 * j + axis]);
      children.push(build(items.subarray(0, items.length >> 1)), build(items.subarray(items.length >> 1)));
    }
    const grain = Math.max(0, ...children.map((child) => child.grain));
    return {
      expansion: emptyExpansion({ x, y, z, radius }, order),
      items,
      children,
      isSphere: false,
      grain,
      used: false,
    };
  };
  return positions.length ? build(new Int32Array(positions.length / 3).map((_, i) => i)) : undefined;
}

/** Carries spheres' multipoles or point charges to other spheres' local expansions, or multipoles to points. */
export class BallSum {
  readonly #sources: readonly Expansion[] | OwnedPoints;
  readonly #targets: readonly Expansion[] | OwnedPoints;
  readonly #sourceRoot: Node | undefined;
  readonly #targetRoot: Node | undefined;
  readonly #links: Link[] = [];
  readonly #logError: number;

  /** @param error the relative size at which series are cut */
  constructor(sources: readonly Expansion[] | OwnedPoints, targets: readonly Expansion[] | OwnedPoints, error: number) {
    this.#sources = sources;
    this.#targets = targets;
    this.#logError = Math.log(error);
    const order = Math.ceil(2 - this.#logError);
    this.#sourceRoot = buildTree(sources, order);
    this.#targetRoot = buildTree(targets, order);
    if (this.#sourceRoot && this.#targetRoot) this.#link(this.#sourceRoot, this.#targetRoot);
  }

  /** The order for a ball of this radius, whose partner comes within `clearance` of its centre. */
  #order(radius: number, clearance: number, logCut: number): number {
    return clearance > radius ? Math.max(1, Math.ceil(logCut / Math.log(radius / clearance))) : Infinity;
  }

  #link(source: Node, target: Node): void {
    if (source.isSphere && target.isSphere && source.items[0] === target.items[0]) return;
    const [from, to] = [source.expansion, target.expansion];
    const distance = Math.sqrt((from.x - to.x) ** 2 + (from.y - to.y) ** 2 + (from.z - to.z) ** 2);
    // Between spheres the first term is dipole to dipole, so it is already small beside a sphere's own response.
    // The factor 8 is measured, on lattices whose errors add with one sign.
    const coupling = (8 * Math.sqrt(source.items.length) * source.grain ** 2 * target.grain) / distance ** 3;
    const logCut = Math.min(-1, this.#logError - Math.log(Math.min(1, coupling || 1)));
    let fromOrder = this.#order(from.radius, distance - to.radius, logCut);
    let toOrder = this.#order(to.radius, distance - from.radius, logCut);
    if (source.isSphere) fromOrder = Math.min(fromOrder, from.order);
    if (target.isSphere) toOrder = Math.min(toOrder, to.order);
    const fits = fromOrder <= from.order && toOrder <= to.order;
    const cost = fits ? halfTranslation(fromOrder) + halfTranslation(toOrder) : Infinity;

    const [fromGrain, toGrain] = [source.grain, target.grain].map((grain) => this.#order(grain, distance, logCut));
    const each =
      source.grain && target.grain
        ? halfTranslation(fromGrain) + halfTranslation(toGrain)
        : pointCost(Math.max(fromGrain, toGrain));
    const leaves = !source.children.length && !target.children.length;
    if ((source.isSphere && target.isSphere) || cost < each * source.items.length * target.items.length) {
      // A sphere that reaches a ball of points must take them one by one, to leave out its own.
      if (distance > from.radius + to.radius || (source.isSphere && target.isSphere)) {
        return this.#add(source, target, fromOrder, toOrder);
      }
    }
    if (leaves)
      return this.#add(source, target, source.isSphere ? fromOrder : POINTS, target.isSphere ? toOrder : POINTS);
    if (source.children.length && (!target.children.length || from.radius > to.radius)) {
      for (const child of source.children) this.#link(child, target);
    } else {
      for (const child of target.children) this.#link(source, child);
    }
  }

  #add(source: Node, target: Node, fromOrder: number, toOrder: number): void {
    source.used ||= fromOrder !== POINTS;
    target.used ||= toOrder !== POINTS;
    this.#links.push({ source, target, fromOrder, toOrder });
  }

  #gather(node: Node, charges: Float64Array | undefined, needed: boolean): void {
    const { expansion, children, items } = node;
    needed ||= node.used;
    for (const child of children) this.#gather(child, charges, needed);
    if (!needed || node.isSphere) return;
    expansion.terms.fill(0);
    for (const { expansion: from } of children)
      translate('up', expansion, from, expansion.order, Math.min(from.order, expansion.order));
    if (children.length || !charges || !('owners' in this.#sources)) return;
    for (const i of items) addCharge(expansion, this.#sources.positions, i, charges[i], expansion.order, true);
  }

  #spread(node: Node, values: PointValues | undefined, filled: boolean): void {
    const { expansion, children, items } = node;
    filled ||= node.used;
    for (const child of children) {
      const to = child.expansion;
      if (filled) translate('down', to, expansion, Math.min(to.order, expansion.order), expansion.order);
      this.#spread(child, values, filled);
    }
    if (!filled || node.isSphere) return;
    if (!children.length && values && 'owners' in this.#targets) {
      for (const i of items) addValue(values, expansion, this.#targets.positions, i, expansion.order, true);
    }
    expansion.terms.fill(0);
  }

  #follow({ source, target, fromOrder, toOrder }: Link, charges?: Float64Array, values?: PointValues): void {
    if (fromOrder === POINTS && charges) {
      const { positions, owners } = this.#sources as OwnedPoints;
      for (const i of source.items) {
        if (owners[i] !== target.items[0]) addCharge(target.expansion, positions, i, charges[i], toOrder, false);
      }
    } else if (toOrder === POINTS && values) {
      const { positions, owners } = this.#targets as OwnedPoints;
      for (const i of target.items) {
        if (owners[i] !== source.items[0]) addValue(values, source.expansion, positions, i, fromOrder, false);
      }
    } else {
      translate('across', target.expansion, source.expansion, toOrder, fromOrder);
    }
  }

  /** Adds to the target spheres' expansions, or to `values` at target points. Source points need `charges`. */
  *add(stage: string, { charges, values }: { charges?: Float64Array; values?: PointValues } = {}): Steps<void> {
    if (!this.#sourceRoot || !this.#targetRoot) return;
    this.#gather(this.#sourceRoot, charges, false);
    for (let k = 0; k < this.#links.length; k++) {
      if (k % 2048 === 0) yield { stage, fraction: k / this.#links.length };
      this.#follow(this.#links[k], charges, values);
    }
    this.#spread(this.#targetRoot, values, false);
  }
}
