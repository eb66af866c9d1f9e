// Chooses an arrangement for every mover, to make the most hydrogen bonds and the fewest clashes.
import { RANGE, score, siteOf } from './contacts';
import type { Site } from './contacts';
import { neighbourhood } from './model';
import type { Atom, Group, Residue } from './model';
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
  for (const first of a) if (first) for (const second of b) if (second) sum += score(first, second);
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

function buildGraph(groups: readonly Group[], movers: readonly Mover[]): Node[] {
  const moving = new Set(movers.flatMap(({ atoms }) => atoms));
  const protonated = new Set(groups.flatMap(({ hydrogens }) => hydrogens.map(({ parent }) => parent)));
  const fixed = new Map<Atom, Site>();
  for (const { heavy, hydrogens } of groups)
    for (const atom of [...heavy, ...hydrogens])
      if (!moving.has(atom)) fixed.set(atom, siteOf(atom, protonated.has(atom)));
  const fixedNear = neighbourhood([...fixed.keys()], RANGE + SWING);
  const moversNear = neighbourhood(
    movers.map(({ atoms }) => atoms[0]),
    RANGE + 2 * SWING,
  );
  const nodes = new Map<Atom, { node: Node; reach: number }>();
  for (const mover of movers) {
    const [[first], reach] = [mover.atoms, reachOf(mover)];
    const around = fixedNear(first.at)
      .filter((atom) => distance(atom.at, first.at) < RANGE + reach && !mover.bonded.has(atom))
      .map((atom) => fixed.get(atom));
    const node = {
      mover,
      alone: mover.arrangements.map(({ sites, strain }) => strain + between(sites, around)),
      edges: [],
      choice: 0,
    };
    for (const atom of moversNear(first.at)) {
      const earlier = nodes.get(atom);
      if (earlier && distance(atom.at, first.at) < RANGE + reach + earlier.reach - 1) connect(node, earlier.node);
    }
    nodes.set(first, { node, reach });
  }
  return [...nodes.values()].map(({ node }) => node);
}

/** The score of each of a node's arrangements, with the others as they are, leaving out one of them. */
const scoresOf = ({ alone, edges }: Node, without?: Node) =>
  alone.map((own, i) =>
    edges.reduce((sum, { other, pair }) => (other === without ? sum : sum + pair(i, other.choice)), own),
  );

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
