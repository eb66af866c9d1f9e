import type { AtomSite } from './sites';

/** The backbone atoms that join a residue to the next, in proteins and nucleic acids. */
const LINKS = [
  ['C', 'N'],
  ["O3'", 'P'],
  ['O3*', 'P'],
];

/** Longer than any such bond, in Å, and shorter than any contact. */
const BOND = 2;

function splitResidues(sites: readonly AtomSite[]): AtomSite[][] {
  const residues: AtomSite[][] = [];
  sites.forEach((site, i) => {
    const last = sites[i - 1];
    const same =
      i > 0 &&
      last.residueNumber === site.residueNumber &&
      last.chain === site.chain &&
      last.insertionCode === site.insertionCode &&
      last.hetero === site.hetero;
    if (same) residues[residues.length - 1].push(site);
    else residues.push([site]);
  });
  return residues;
}

function linked(before: readonly AtomSite[], after: readonly AtomSite[]): boolean {
  return LINKS.some(([tail, head]) => {
    const [a, b] = [before.find(({ name }) => name === tail), after.find(({ name }) => name === head)];
    return a && b && Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z) < BOND;
  });
}

/**
 * The atoms of polymer chains. A HETATM residue is one of them if the file says so, or if its backbone is bonded to
 * a neighbour that is, as selenomethionine's is.
 */
export function polymerSites(sites: readonly AtomSite[]): AtomSite[] {
  const residues = splitResidues(sites);
  const member = residues.map(([first]) => first.inPolymer);
  for (let i = 1; i < residues.length; i++) member[i] ||= member[i - 1] && linked(residues[i - 1], residues[i]);
  for (let i = residues.length - 2; i >= 0; i--) member[i] ||= member[i + 1] && linked(residues[i], residues[i + 1]);
  return residues.filter((_, i) => member[i]).flat();
}
