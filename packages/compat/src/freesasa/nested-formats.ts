// FreeSASA's json and xml.
import type { AreaParts } from '@solvkit/forcefield';
import { DEPTHS } from './arguments';
import { POLAR } from './structures';
import { chainsOf } from './tree';
import type { Run, Tree } from './tree';

type Fields = Record<string, unknown>;

/** With a reference, in per cent of it. Glycine's side chain is then 0 of 0, which JSON leaves out. */
function parts(areas: AreaParts, reference?: AreaParts): Fields {
  const part = (name: keyof AreaParts) => (reference ? (100 * areas[name]) / reference[name] : areas[name]);
  return {
    total: part('total'),
    polar: part('polar'),
    apolar: part('apolar'),
    'main-chain': part('mainChain'),
    'side-chain': part('sideChain'),
  };
}

function structureOf(tree: Tree, run: Run) {
  const depth = DEPTHS.indexOf(run.depth);
  const atom = (index: number) => ({
    name: tree.molecule.labels.names[index],
    area: tree.atomAreas[index],
    'is-polar': tree.classes[index] === POLAR,
    'is-main-chain': tree.isMainAtom(index),
    radius: tree.molecule.radii[index],
  });
  const residue = ({ name, number, insertionCode, areas, reference, first, end }: Tree['residues'][number]) => ({
    name,
    number: `${number}${insertionCode}`,
    area: parts(areas),
    'relative-area': reference && parts(areas, reference),
    'n-atoms': end - first,
    atoms: depth > 2 ? Array.from({ length: end - first }, (_, k) => atom(first + k)) : undefined,
  });
  const chain = ({ label, areas, residues }: Tree['chains'][number]) => ({
    label,
    'n-residues': residues.length,
    area: parts(areas),
    residues: depth > 1 ? residues.map(residue) : undefined,
  });
  return {
    chains: depth > 0 ? tree.chains.map(chain) : chainsOf(tree),
    model: tree.model,
    area: parts(tree.areas),
    selections: tree.selections.length > 0 ? tree.selections : undefined,
  };
}

export function json(trees: readonly Tree[], run: Run): string {
  const parameters = { algorithm: run.algorithm, 'probe-radius': run.probe, resolution: run.resolution };
  const results = trees.map((tree) => ({
    input: tree.source,
    classifier: run.classifier,
    parameters,
    structure: [structureOf(tree, run)],
  }));
  const text = JSON.stringify(
    { source: run.program, 'length-unit': 'Ångström', results },
    (_, value) => (Number.isNaN(value) ? undefined : value),
    2,
  );
  return `${text.replace(/^( *"[\w-]+":) /gm, '$1')}\n`;
}

function element(name: string, attributes: Fields, children: readonly string[] = []): string {
  const show = (value: unknown) =>
    typeof value === 'number' ? value.toFixed(3) : typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
  const escape = (text: string) =>
    text
      .replace(/\p{Cc}/gu, '?')
      .replace(/&/g, '&amp;')
      .replace(/[<>"]|[^ -~]/gu, (char) => `&#x${char.codePointAt(0)?.toString(16).toUpperCase()};`);
  const camel = (key: string) => key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const tag =
    name +
    Object.entries(attributes)
      .map(([key, value]) => ` ${camel(key)}="${escape(show(value))}"`)
      .join('');
  return children.length > 0 ? `<${tag}>\n${children.join('\n').replace(/^/gm, '  ')}\n</${name}>` : `<${tag}/>`;
}

export function xml(trees: readonly Tree[], run: Run): string {
  const parameters = element('parameters', {
    algorithm: run.algorithm,
    probeRadius: run.probe.toFixed(6),
    resolution: `${run.resolution}`,
  });
  const results = trees.map((tree) => {
    const { chains, area } = structureOf(tree, run);
    const chainElements = (typeof chains === 'string' ? [] : chains).map((chain) =>
      element('chain', { label: chain.label, nResidues: `${chain['n-residues']}` }, [
        element('area', chain.area),
        ...(chain.residues ?? []).map(({ name, number, area, 'relative-area': relative, atoms = [] }) =>
          element('residue', { name, number }, [
            element('area', area),
            ...(relative ? [element('relativeArea', relative)] : []),
            ...atoms.map((atom) => element('atom', atom)),
          ]),
        ),
      ]),
    );
    const inside = [
      element('area', area),
      ...tree.selections.map((one) => element('selection', one)),
      ...chainElements,
    ];
    const structure = element('structure', { chains: chainsOf(tree), model: `${tree.model}` }, inside);
    return element('result', { classifier: run.classifier, input: tree.source }, [parameters, structure]);
  });
  const root = { xmlns: 'http://freesasa.github.io/', source: run.program, lengthUnit: 'Ångström' };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('results', root, results)}\n`;
}
