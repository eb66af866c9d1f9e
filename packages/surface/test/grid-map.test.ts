import { finish } from '@solvkit/core';
import { createFlags, grow, markBalls } from '@solvkit/geometry';
import { assertClose, ballsOf, forSeeds, randomCluster, tiedCluster, ubiquitin } from '#testing';
import { expect, test } from 'vitest';
import { excludedSurface } from '../src';

/** Nodes round the surface, whose steps are `step(i)`. */
function gridRound({ bounds: { min, max } }, step) {
  return min.map((low, axis) => {
    const nodes = [Math.floor(low) - 1];
    while (nodes.at(-1) < max[axis] + 1) nodes.push(nodes.at(-1) + step(nodes.length));
    return Float64Array.from(nodes);
  });
}

/** Holds a map to the queries, which are tested against closed forms. */
function assertAsQueries(surface, grid, { inside, edges }) {
  const { data, shape, stride } = finish(surface.classify(grid));
  expect(inside.data.findIndex((flag, node) => flag !== data[node])).toBe(-1);
  const locate = (node) => grid.map((nodes, axis) => nodes[Math.floor(node / stride[axis]) % shape[axis]]);
  const expected = [];
  for (const [node, flag] of data.entries()) {
    for (let side = 0; flag && side < 6; side++) {
      const other = node + (side & 1 ? 1 : -1) * stride[side >> 1];
      if (!data[other]) expected.push(`${node} ${other} ${side >> 1}`);
    }
  }
  expect(Array.from(edges.inner, (node, i) => `${node} ${edges.outer[i]} ${edges.axes[i]}`)).toEqual(expected);
  const ends = Array.from(edges.inner, (node, i) => [locate(node), locate(edges.outer[i])]);
  const fractions = ends.map(([a, b]) => surface.crossing(a, b));
  // An edge that touches a sphere without cutting it has a double root, which is known to half the digits.
  assertClose(edges.fractions, fractions, { absolute: 1e-6 });
  const crossings = ends.flatMap(([a, b], i) => a.map((x, k) => x + edges.fractions[i] * (b[k] - x)));
  assertClose(edges.crossings, crossings, { absolute: 1e-12 });
}

test.each([0, 0.5, 1.4])('with a probe of %d Å, random clusters on uneven grids map as the queries say', (probe) => {
  forSeeds(20, (random) => {
    const surface = excludedSurface(ballsOf(randomCluster(random, 25)), { probe });
    const grid = gridRound(surface, () => random.uniform(0.2, 0.9));
    assertAsQueries(surface, grid, finish(surface.mapGrid(grid)));
  });
});

test('so does a lone ball whose surface passes through nodes', () => {
  const surface = excludedSurface(ballsOf([[0, 0, 0, 5]]), { probe: 0 });
  const grid = gridRound(surface, () => 1);
  assertAsQueries(surface, grid, finish(surface.mapGrid(grid)));
});

test('and clusters full of ties', () => {
  forSeeds(20, (random) => {
    const surface = excludedSurface(ballsOf(tiedCluster(random, 25)), { probe: 1 });
    const grid = gridRound(surface, () => 0.37);
    assertAsQueries(surface, grid, finish(surface.mapGrid(grid)));
  });
});

test('a protein maps alike on one thread and on two, in several steps, with the nodes of other balls', () => {
  const atoms = ballsOf(ubiquitin());
  const [surface, others] = [excludedSurface(atoms), grow(atoms, 2)];
  const grid = gridRound(surface, () => 0.3);
  const [one, two] = [1, 2].map((threads) => finish(surface.mapGrid(grid, { threads, others })));
  assertAsQueries(surface, grid, one);
  expect(two.edges.crossings.findIndex((x, at) => x !== one.edges.crossings[at])).toBe(-1);
  const marked = createFlags(grid);
  markBalls(grid, marked, 1, others);
  expect(two.inOthers.data.findIndex((flag, node) => flag !== marked.data[node])).toBe(-1);
});
