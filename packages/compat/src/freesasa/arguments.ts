// FreeSASA 2.1's command line, read as GNU getopt_long reads it.
import { InputError, parseOption } from '@solvkit/core';

export const FREESASA_USAGE = `Usage: solvkit freesasa [options] [FILE…]

FreeSASA's command line, with exact areas unless -L or -S is given. Without a file it reads standard input.

Method:  -L --lee-richards  -S --shrake-rupley  -n --resolution=N  -p --probe-radius=R  -t --n-threads=N
Radii:   --radii=protor|naccess  -c --config-file=FILE  -O --radius-from-occupancy
Input:   --cif  -H --hetatm  -Y --hydrogen  --unknown=guess|skip|halt  -M --separate-models
         -m --join-models  -C --separate-chains  -g --chain-groups=AB+CD
Output:  -f --format=log|res|seq|rsa|pdb|json|xml  --depth=structure|chain|residue|atom
         --select="name, resn ala+arg"  -o --output=FILE  -e --error-file=FILE  -w --no-warnings
Other:   -h --help  -v --version; and the older --rsa, -B, -r, -R and -l

Example:
  solvkit freesasa --format=rsa protein.pdb
`;

/** Each long flag's letter, if it has one, and a colon if it takes a value. */
// prettier-ignore
const FLAGS = Object.entries({
  'lee-richards': 'L', 'shrake-rupley': 'S', resolution: 'n:', 'probe-radius': 'p:', 'n-threads': 't:', radii: ':',
  'config-file': 'c:', 'radius-from-occupancy': 'O', cif: '', hetatm: 'H', hydrogen: 'Y', unknown: ':',
  'separate-models': 'M', 'join-models': 'm', 'separate-chains': 'C', 'chain-groups': 'g:', format: 'f:', depth: ':',
  select: ':', output: 'o:', 'error-file': 'e:', 'no-warnings': 'w', help: 'h', version: 'v', deprecated: '', rsa: '',
  'print-as-B-values': 'B', 'foreach-residue-type': 'r', 'foreach-residue': 'R', 'no-log': 'l',
});

/** In the order in which they are printed. */
const FORMATS = ['log', 'res', 'seq', 'pdb', 'rsa', 'json', 'xml'] as const;
const OLD_FORMATS = { rsa: 'rsa', 'print-as-B-values': 'pdb', 'foreach-residue-type': 'res', 'foreach-residue': 'seq' };
export const DEPTHS = ['structure', 'chain', 'residue', 'atom'] as const;

function scan(args: readonly string[]) {
  const [given, files, rest] = [new Map<string, string[]>(), [] as string[], [...args]];
  const take = ([name, letter]: [string, string], attached: string | undefined) => {
    const value = letter.endsWith(':') ? (attached ?? rest.shift()) : '';
    if (value === undefined) throw new InputError(`--${name} needs a value`);
    given.set(name, [...(given.get(name) ?? []), value]);
  };
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word === '--') files.push(...rest.splice(0));
    else if (word.startsWith('--')) {
      const [name, attached] = word.slice(2).split(/=(.*)/s);
      const exact = FLAGS.filter(([long]) => long === name);
      const found = exact.length > 0 ? exact : FLAGS.filter(([long]) => long.startsWith(name));
      if (found.length !== 1) throw new InputError(`${found.length > 0 ? 'ambiguous' : 'unknown'} option --${name}`);
      if (attached !== undefined && !found[0][1].endsWith(':')) throw new InputError(`--${name} takes no value`);
      take(found[0], attached);
    } else if (word.startsWith('-') && word !== '-') {
      for (let at = 1; at < word.length; at++) {
        const letter = word[at];
        const flag = FLAGS.find(([, short]) => short[0] === letter && letter !== ':');
        if (!flag) throw new InputError(`unknown option -${letter}`);
        take(flag, word.slice(at + 1) || undefined);
        if (flag[1].endsWith(':')) break;
      }
    } else files.push(word);
  }
  return { given, files };
}

function parseSelection(text: string) {
  const [, name, expression] = /^\s*([\w+-]+)\s*,(.+)$/s.exec(text) ?? [];
  if (!name) throw new InputError(`--select takes a name, a comma and a selection, not ${JSON.stringify(text)}`);
  return { name, expression };
}

/** What the words after `freesasa` ask for. Throws an `InputError` where FreeSASA would refuse them. */
export function parseFreesasaArguments(args: readonly string[]) {
  const { given, files } = scan(args);
  const has = (name: string) => given.has(name);
  const last = (name: string) => given.get(name)?.at(-1);
  const choice = <Choice extends string>(name: string, choices: readonly Choice[], value: string) =>
    parseOption({ type: 'choice', choices, help: '' }, value, `--${name}`) as Choice;
  const number = (name: string, type: 'number' | 'integer', min: number, max: number, usual: number) =>
    parseOption({ type, min, max, help: '' }, last(name) ?? usual, `--${name}`) as number;
  const exclusive = (...names: string[]) => {
    if (names.filter(has).length > 1) throw new InputError(`--${names.filter(has).join(' and --')} cannot be combined`);
  };
  exclusive('lee-richards', 'shrake-rupley');
  exclusive('radii', 'config-file', 'radius-from-occupancy');
  exclusive('separate-models', 'join-models');
  exclusive('separate-chains', 'chain-groups');
  const asked = [
    ...(given.get('format') ?? []).map((format) => choice('format', FORMATS, format)),
    ...Object.entries(OLD_FORMATS).flatMap(([flag, format]) => (has(flag) ? [format] : [])),
  ];
  if (asked.includes('rsa') && (has('separate-chains') || has('separate-models')))
    throw new InputError('the rsa format holds one result, so it cannot go with -C or -M');
  return {
    files: files.length > 0 ? files : ['-'],
    method: (['lee-richards', 'shrake-rupley'] as const).find(has),
    resolution: number('resolution', 'integer', 1, 1e7, has('shrake-rupley') ? 100 : 20),
    probe: number('probe-radius', 'number', 0, 100, 1.4),
    threads: number('n-threads', 'integer', 1, 256, 2),
    radii: has('radius-from-occupancy')
      ? ('occupancy' as const)
      : choice('radii', ['protor', 'naccess'], last('radii') ?? 'protor'),
    configFile: last('config-file'),
    hetero: has('hetatm'),
    hydrogens: has('hydrogen'),
    unknown: choice('unknown', ['guess', 'skip', 'halt'], last('unknown') ?? 'guess'),
    models: has('separate-models') ? 'separate' : has('join-models') ? 'join' : 'first',
    separateChains: has('separate-chains'),
    chainGroups: (given.get('chain-groups') ?? []).flatMap((groups) => groups.split('+')),
    formats: FORMATS.filter((format) =>
      asked.length > 0 ? asked.includes(format) : format === 'log' && !has('no-log'),
    ),
    depth: choice('depth', DEPTHS, last('depth') ?? 'chain'),
    selections: (given.get('select') ?? []).map(parseSelection),
    output: last('output'),
    errorFile: last('error-file'),
    quiet: has('no-warnings'),
    help: has('help') || has('deprecated'),
    version: has('version'),
  } as const;
}

export type FreesasaSettings = ReturnType<typeof parseFreesasaArguments>;
