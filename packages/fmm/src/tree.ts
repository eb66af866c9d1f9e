/** A cell's share of the sources or of the targets. */
interface Share {
  /** A range of the sorted points. */
  readonly begin: number;
  readonly count: number;
  /** The distance from the cell's centre to the farthest point. */
  readonly reach: number;
  /** A high power mean of those distances. The root mean square error of a series falls with this, not the reach. */
  readonly radius: number;
}

interface Cube {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** The length of an edge. */
  readonly size: number;
}

export interface Cell extends Cube {
  readonly level: number;
  readonly parent: number;
  readonly sources: Share;
  readonly targets: Share;
  firstChild: number;
  children: number;
}

/** Points in the order of the tree. */
class SortedPoints {
  readonly positions: Float64Array;
  /** Where each stood in the input. */
  readonly original: Int32Array;
  readonly #spare: Float64Array;
  readonly #octants: Uint8Array;

  constructor(positions: Float64Array) {
    this.positions = positions.slice();
    this.original = new Int32Array(positions.length / 3);
    for (let i = 0; i < this.original.length; i++) this.original[i] = i;
    this.#spare = new Float64Array(4 * this.original.length);
    this.#octants = new Uint8Array(this.original.length);
  }

  /** Sorts a share by octant, and returns the nine ends of the eight ranges. */
  split({ x, y, z }: Cube, { begin, count }: Share): Int32Array {
    const { positions, original } = this;
    const [spare, octants] = [this.#spare, this.#octants];
    const ends = new Int32Array(9);
    for (let i = begin; i < begin + count; i++) {
      octants[i] = +(positions[3 * i] >= x) | (+(positions[3 * i + 1] >= y) << 1) | (+(positions[3 * i + 2] >= z) << 2);
      ends[octants[i] + 1]++;
    }
    ends[0] = begin;
    for (let k = 0; k < 8; k++) ends[k + 1] += ends[k];
    const next = ends.slice();
    for (let i = begin; i < begin + count; i++) {
      const to = 4 * next[octants[i]]++;
      for (let axis = 0; axis < 3; axis++) spare[to + axis] = positions[3 * i + axis];
      spare[to + 3] = original[i];
    }
    for (let i = begin; i < begin + count; i++) {
      for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = spare[4 * i + axis];
      original[i] = spare[4 * i + 3];
    }
    return ends;
  }

  /** @param squarings the mean is of the distances to the power 2^(squarings + 1) */
  share({ x, y, z, size }: Cube, begin: number, end: number, squarings: number): Share {
    const { positions } = this;
    const unit = 1 / (size * size);
    let farthest = 0;
    let sum = 0;
    for (let i = 3 * begin; i < 3 * end; i += 3) {
      let power = unit * ((positions[i] - x) ** 2 + (positions[i + 1] - y) ** 2 + (positions[i + 2] - z) ** 2);
      if (power > farthest) farthest = power;
      for (let k = 0; k < squarings; k++) power *= power;
      sum += power;
    }
    const radius = size * (sum / Math.max(1, end - begin)) ** (0.5 ** (squarings + 1));
    return { begin, count: end - begin, reach: size * Math.sqrt(farthest), radius };
  }
}

/** An octree of sources and targets together. Cells come level by level, and empty ones are left out. */
export interface Tree {
  readonly cells: readonly Cell[];
  readonly sources: SortedPoints;
  readonly targets: SortedPoints;
}

/** A cube around all points. Its centre and edge have few binary digits, so that every cell's centre is exact. */
function boundingCube(sets: readonly Float64Array[], growth: number): Cube {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const points of sets) {
    for (let axis = 0; axis < 3; axis++) {
      for (let i = axis; i < points.length; i += 3) {
        if (points[i] < low[axis]) low[axis] = points[i];
        if (points[i] > high[axis]) high[axis] = points[i];
      }
    }
  }
  if (low[0] === Infinity) return { x: 0, y: 0, z: 0, size: 1 };
  const extent = growth * Math.max(...high.map((value, axis) => value - low[axis])) || 1;
  const unit = 2 ** (Math.floor(Math.log2(extent)) - 6);
  const size = 2 * unit * Math.ceil((extent / unit + 1) / 2);
  // The points sit in a corner, which keeps a flat or thin set off the planes between cells.
  const [x, y, z] = low.map((value) => unit * Math.floor(value / unit) + size / 2);
  return { x, y, z, size };
}

function subdivide(
  sourcePositions: Float64Array,
  targetPositions: Float64Array,
  root: Cube,
  leafSize: number,
  order: number,
): Tree {
  const sources = new SortedPoints(sourcePositions);
  const same = targetPositions === sourcePositions;
  const targets = same ? sources : new SortedPoints(targetPositions);
  const squarings = Math.max(2, Math.round(Math.log2(order + 1)));
  // Below this, centres would be rounded. Points that close together share a leaf, however many they are.
  const smallest = 2 ** -42 * (root.size + Math.max(Math.abs(root.x), Math.abs(root.y), Math.abs(root.z)));
  const cells: Cell[] = [];
  const add = (
    cube: Cube,
    level: number,
    parent: number,
    from: ArrayLike<number>,
    to: ArrayLike<number>,
    k: number,
  ) => {
    const own = sources.share(cube, from[k], from[k + 1], squarings);
    const other = same ? own : targets.share(cube, to[k], to[k + 1], squarings);
    const { x, y, z, size } = cube;
    cells.push({ x, y, z, size, level, parent, sources: own, targets: other, firstChild: 0, children: 0 });
  };
  add(root, 0, 0, [0, sources.original.length], [0, targets.original.length], 0);
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index];
    if (Math.max(cell.sources.count, cell.targets.count) <= leafSize || cell.size < smallest) continue;
    const from = sources.split(cell, cell.sources);
    const to = same ? from : targets.split(cell, cell.targets);
    cell.firstChild = cells.length;
    for (let k = 0; k < 8; k++) {
      if (from[k] === from[k + 1] && to[k] === to[k + 1]) continue;
      const offset = (bit: number) => (k & bit ? cell.size : -cell.size) / 4;
      const cube = { x: cell.x + offset(1), y: cell.y + offset(2), z: cell.z + offset(4), size: cell.size / 2 };
      add(cube, cell.level + 1, index, from, to, k);
    }
    cell.children = cells.length - cell.firstChild;
  }
  return { cells, sources, targets };
}

/** How full the leaf of a typical point is: a geometric mean, as a share of `leafSize`. */
function occupancy({ cells }: Tree, leafSize: number): number {
  let [points, logs] = [0, 0];
  for (const { children, sources, targets } of cells) {
    const count = children ? 0 : Math.max(sources.count, targets.count);
    points += count;
    logs += count && count * Math.log(count / leafSize);
  }
  return Math.exp(logs / points);
}

/**
 * @param leafSize cells with more sources or more targets than this are split
 * @param order the highest degree of the expansions
 */
export function buildTree(sources: Float64Array, targets: Float64Array, leafSize: number, order: number): Tree {
  const grown = (growth: number) =>
    subdivide(sources, targets, boundingCube([sources, targets], growth), leafSize, order);
  const tree = grown(1);
  // Evenly spread points fill all leaves alike, and cost up to twice as much when those are nearly full or nearly
  // empty. A larger root brings them to 0.4 of their size.
  const full = occupancy(tree, leafSize);
  if (tree.cells.length === 1 || (full > 0.22 && full < 0.6) || full > 1) return tree;
  return grown(Math.cbrt(((full < 0.5 ? 1 : 8) * 0.4) / full));
}
