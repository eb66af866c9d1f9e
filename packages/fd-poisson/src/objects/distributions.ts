// Spread charges as clouds of point charges (Rocchia et al. 2002, appendix C). Each figure is cut into small cells
// in coordinates of its own, and each cell's charge, in proportion to its size, goes to its middle.
import type { ChargeDistribution, PointCharges, Triple } from '@solvkit/core';
import { across, cross, distance, minus, norm, spiralDirection, triple } from './vectors';

class Cloud {
  readonly positions: number[] = [];
  /** Lengths, areas or volumes. */
  readonly sizes: number[] = [];
  readonly #step: number;

  constructor(step: number) {
    this.#step = step;
  }

  /** Cuts a length into steps, and visits the middle of each, as a share of the whole, with its length. */
  cut(length: number, visit: (share: number, piece: number) => void, fewest = 1): void {
    const count = Math.max(fewest, Math.ceil(length / this.#step));
    for (let i = 0; i < count; i++) visit((i + 0.5) / count, length / count);
  }

  point(at: Triple, size: number): void {
    this.positions.push(...at);
    this.sizes.push(size);
  }

  /** A line, parallelogram or parallelepiped of the given size. */
  span(corner: Triple, [edge, ...rest]: readonly Triple[], size: number): void {
    if (!edge) return this.point(corner, size);
    this.cut(norm(edge), (share, piece) =>
      this.span(
        triple((k) => corner[k] + share * edge[k]),
        rest,
        (size * piece) / norm(edge),
      ),
    );
  }

  ring(centre: Triple, normal: Triple, radius: number, thickness: number): void {
    const [u, v] = across(normal);
    const place = (share: number, piece: number) => {
      const [cos, sin] = [Math.cos(2 * Math.PI * share), Math.sin(2 * Math.PI * share)];
      this.point(
        triple((k) => centre[k] + radius * (cos * u[k] + sin * v[k])),
        piece * thickness,
      );
    };
    this.cut(2 * Math.PI * radius, place, 3);
  }

  disc(centre: Triple, normal: Triple, radius: number, thickness: number): void {
    this.cut(radius, (share, piece) => this.ring(centre, normal, share * radius, piece * thickness));
  }

  shell(centre: Triple, radius: number, thickness: number): void {
    const area = 4 * Math.PI * radius * radius;
    const count = Math.max(12, Math.ceil(area / this.#step ** 2));
    for (let i = 0; i < count; i++) {
      const direction = spiralDirection(i, count);
      this.point(
        triple((k) => centre[k] + radius * direction[k]),
        (thickness * area) / count,
      );
    }
  }

  frustum(from: Triple, to: Triple, first: number, last: number, over: string): void {
    const [axis, length] = [minus(to, from), distance(to, from)];
    this.cut(over === 'volume' ? length : Math.hypot(length, last - first), (share, piece) => {
      const centre = triple((k) => from[k] + share * axis[k]);
      this[over === 'volume' ? 'disc' : 'ring'](centre, axis, first + share * (last - first), piece);
    });
    if (over !== 'surface') return;
    this.disc(from, axis, first, 1);
    if (last > 0) this.disc(to, axis, last, 1);
  }

  faces(corner: Triple, edges: readonly Triple[]): void {
    for (const [i, edge] of edges.entries()) {
      const [a, b] = edges.toSpliced(i, 1);
      for (const side of [0, 1])
        this.span(
          triple((k) => corner[k] + side * edge[k]),
          [a, b],
          norm(cross(a, b)),
        );
    }
  }

  add(figure: ChargeDistribution): void {
    switch (figure.shape) {
      case 'point':
        return this.point(figure.centre, 1);
      case 'line':
        return this.span(figure.from, [minus(figure.to, figure.from)], 1);
      case 'ring':
      case 'disc':
        return this[figure.shape](figure.centre, figure.normal, figure.radius, 1);
      case 'rectangle':
        return this.span(figure.corner, figure.edges, 1);
      case 'box':
        return figure.over === 'volume'
          ? this.span(figure.corner, figure.edges, 1)
          : this.faces(figure.corner, figure.edges);
      case 'cylinder':
        return this.frustum(figure.from, figure.to, figure.radius, figure.radius, figure.over);
      case 'cone':
        return this.frustum(figure.base, figure.apex, figure.radius, 0, figure.over);
      case 'sphere':
        if (figure.over !== 'volume') return this.shell(figure.centre, figure.radius, 1);
        return this.cut(figure.radius, (share, piece) => this.shell(figure.centre, share * figure.radius, piece));
    }
  }
}

/** Point charges that stand for a distribution on a grid of this spacing. They add up to its charge. */
export function sampleDistribution(distribution: ChargeDistribution, spacing: number): PointCharges {
  const cloud = new Cloud('over' in distribution && distribution.over === 'volume' ? spacing : spacing / 2);
  cloud.add(distribution);
  const density = distribution.charge / cloud.sizes.reduce((sum, size) => sum + size);
  return {
    positions: Float64Array.from(cloud.positions),
    charges: Float64Array.from(cloud.sizes).map((size) => density * size),
  };
}
