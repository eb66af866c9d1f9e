// Chooses an arrangement for every mover, to make the most hydrogen bonds and the fewest clashes.
import { RANGE, score, siteOf } from './contacts';
import type { Site } from './contacts';
import { neighbourhood } from './model';
import type { Group, Residue } from './model';
import { moversOf } from './movers';
import type { Arrangement, Mover } from './movers';
import { distance } from './vectors';

/** A mover, with the score of each arrangement among the fixed atoms, and with each arrangement of other movers. */
interface Node {
  readonly mover: Mover;
  readonly alone: number[];
  readonly edges: { readonly other: Node; readonly pair: (own: number, theirs: number) => number }[];
  choice: number;
}

/** No atom of a mover gets farther from the mover's first atom than this, in Å. */
const SWING = 3.3;
const SMALLEST_GAIN = 1e-6;

function between(a: readonly (Site | undefined)[], b: readonly (Site | undefined)[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    for (let j = 0; first && j < b.length; j++) {
      const second = b[j];
      if (second) sum += score(first, second);
    }
  }
  return sum;
}

/** How far from its first atom a mover's atoms get. */
const reachOf = ({ atoms, arrangements }: Mover) =>
  arrangements.reduce(
    (most, { sites }) => sites.reduce((far, site) => Math.max(far, site ? distance(site.at, atoms[0].at) : 0), most),
    0,
  );

function connect(a: Node, b: Node): void {
  const [own, theirs] = [a.mover.arrangements, b.mover.arrangements];
  const table = new Float64Array(own.length * theirs.length).fill(NaN);
  const pair = (i: number, j: number) => {
    const known = table[i * theirs.length + j];
    return Number.isNaN(known) ? (table[i * theirs.length + j] = between(own[i].sites, theirs[j].sites)) : known;
  };
  a.edges.push({ other: b, pair });
  b.edges.push({ other: a, pair: (j, i) => pair(i, j) });
}

/** The atoms that no mover moves, each with its site. */
function fixedAtoms(groups: readonly Group[], movers: readonly Mover[]) {
  const moving = new Set(movers.flatMap(({ atoms }) => atoms));
  return groups.flatMap(({ heavy, hydrogens }) => {
    const parents = hydrogens.map(({ parent }) => parent);
    const fixed = heavy.concat(hydrogens).filter((atom) => !moving.has(atom));
    return fixed.map((atom) => ({ at: atom.at, atom, site: siteOf(atom, parents.includes(atom)) }));
  });
}

function buildGraph(groups: readonly Group[], movers: readonly Mover[]): Node[] {
  const fixedNear = neighbourhood(fixedAtoms(groups, movers), RANGE + SWING);
  const placed = movers.map((mover, order) => {
    const [{ at }, reach] = [mover.atoms[0], reachOf(mover)];
    const around = fixedNear(at, RANGE + reach)
      .filter(({ atom }) => !mover.bonded.has(atom))
      .map(({ site }) => site);
    const alone = mover.arrangements.map(({ sites, strain }) => strain + between(sites, around));
    return { at, reach, order, node: { mover, alone, edges: [], choice: 0 } };
  });
  const moversNear = neighbourhood(placed, RANGE + 2 * SWING);
  for (const own of placed) {
    for (const other of moversNear(own.at))
      if (other.order < own.order && distance(other.at, own.at) < RANGE + own.reach + other.reach - 1)
        connect(own.node, other.node);
  }
  return placed.map(({ node }) => node);
}

/** The score of each of a node's arrangements, with the others as they are, leaving out one of them. */
function scoresOf({ alone, edges }: Node, without?: Node): number[] {
  const scores = alone.slice();
  for (const { other, pair } of edges)
    if (other !== without) for (let i = 0; i < scores.length; i++) scores[i] += pair(i, other.choice);
  return scores;
}

function improve(node: Node): boolean {
  const scores = scoresOf(node);
  const best = scores.indexOf(Math.min(...scores));
  if (scores[best] > scores[node.choice] - SMALLEST_GAIN) return false;
  node.choice = best;
  return true;
}

/** Moves two at once, as when one must turn away before the other can turn in. */
function improvePair(node: Node, { other, pair }: Node['edges'][number]): boolean {
  const [own, theirs] = [scoresOf(node, other), scoresOf(other, node)];
  let best = own[node.choice] + theirs[other.choice] + pair(node.choice, other.choice) - SMALLEST_GAIN;
  let improved = false;
  for (let i = 0; i < own.length; i++) {
    for (let j = 0; j < theirs.length; j++) {
      const total = own[i] + theirs[j] + pair(i, j);
      if (total < best) [best, node.choice, other.choice, improved] = [total - SMALLEST_GAIN, i, j, true];
    }
  }
  return improved;
}

/** Only groups that make hydrogen bonds gain from moving in pairs, and waters have too many arrangements for it. */
const movesInPairs = ({ mover: { atoms } }: Node) =>
  atoms[0].parent?.element !== 'C' && atoms[0].group.residue !== 'HOH';

function settle(nodes: readonly Node[]): void {
  for (const node of nodes) node.choice = node.alone.indexOf(Math.min(...node.alone));
  // A Set visits what is added while it is walked, so it serves as the queue of nodes whose surroundings have changed.
  const unsettled = new Set(nodes);
  for (const node of unsettled) {
    unsettled.delete(node);
    const moved = improve(node) ? [node] : [];
    for (const edge of movesInPairs(node) ? node.edges : [])
      if (movesInPairs(edge.other) && improvePair(node, edge)) moved.push(node, edge.other);
    for (const { edges } of moved) for (const { other } of edges) unsettled.add(other);
  }
}

function adopt({ atoms }: Mover, { sites, state }: Arrangement): void {
  const [{ group }] = atoms;
  for (const [k, atom] of atoms.entries()) {
    const site = sites[k];
    if (site) atom.at = site.at;
    else group.hydrogens = group.hydrogens.filter((other) => other !== atom);
  }
  group.state = state ?? group.state;
}

/**
 * Turns hydroxyls, thiols, amines, methyls and waters, flips amides and imidazoles, and settles each neutral
 * histidine's tautomer. The result is a minimum under any move of one group, or of two that make hydrogen bonds.
 * Returns the residues that were flipped.
 *
 * @param optimize if false, every group stays as it was built, and histidines take the ε tautomer
 */
export function optimiseNetwork(groups: readonly Group[], residues: readonly Residue[], optimize: boolean): Group[] {
  const movers = residues.flatMap(moversOf);
  const nodes = optimize ? buildGraph(groups, movers) : [];
  settle(nodes);
  return movers.flatMap((mover, k) => {
    const chosen = mover.arrangements[nodes[k]?.choice ?? 0];
    adopt(mover, chosen);
    return chosen.flipped ? [mover.atoms[0].group] : [];
  });
}
