// An ELEC section of a deck. Its fields keep APBS's names.
import { brief } from './tokens';
import type { Tokens } from './tokens';

/** A molecule's number, from 1, or coordinates. */
export type Centre = number | readonly number[];

const MAP_TYPES = [
  'pot',
  'charge',
  'kappa',
  'dielx',
  'diely',
  'dielz',
  'qdens',
  'ndens',
  'smol',
  'sspl',
  'vdw',
  'ivdw',
] as const;
export type MapType = (typeof MAP_TYPES)[number];

const CHOICES = {
  bcfl: ['zero', 'sdh', 'mdh', 'focus'],
  srfm: ['mol', 'smol', 'spl2'],
  chgm: ['spl0', 'spl2'],
  calcenergy: ['no', 'total', 'comps'],
} as const;
const NUMBERS = {
  mol: { type: 'integer', min: 1 },
  async: { type: 'integer', min: 0 },
  pdie: { min: 1, max: 1e9 },
  sdie: { min: 1, max: 1e9 },
  srad: { min: 0, max: 100 },
  swin: { min: 0, max: 10 },
  sdens: { min: 0.01, max: 1000 },
  temp: { min: 1, max: 1e4 },
  ofrac: { min: 0, max: 1 },
} as const;
const LENGTH = { min: 1e-4, max: 1e7 };
const TRIPLES = {
  dime: { type: 'integer', min: 5, max: 1e5 },
  pdime: { type: 'integer', min: 1, max: 32 },
  grid: LENGTH,
  glen: LENGTH,
  cglen: LENGTH,
  fglen: LENGTH,
} as const;
const CENTRES = ['gcent', 'cgcent', 'fgcent'] as const;

const FOCUSED = ['cglen', 'fglen', 'cgcent', 'fgcent'];
/** The keywords that place each kind of calculation's grids. */
const PLACING = {
  'mg-manual': ['gcent', 'grid', 'glen'],
  'mg-dummy': ['gcent', 'grid', 'glen'],
  'mg-auto': FOCUSED,
  'mg-para': [...FOCUSED, 'pdime', 'ofrac', 'async'],
};
const REQUIRED = ['dime', 'mol', 'bcfl', 'pdie', 'sdie', 'srfm', 'chgm', 'temp'];
const OTHERS = ['end', 'lpbe', 'npbe', 'ion', 'write', 'calcforce', 'nlev', 'etol'];
const KEYWORDS = [...OTHERS, ...CENTRES, ...[CHOICES, NUMBERS, TRIPLES].flatMap((table) => Object.keys(table))];

export type Elec = { readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] } & Readonly<
  Record<Exclude<keyof typeof NUMBERS, 'async'>, number> &
    Record<Exclude<keyof typeof TRIPLES, 'grid'>, readonly number[]> &
    Record<(typeof CENTRES)[number], Centre>
> & {
    readonly place: string;
    readonly type: keyof typeof PLACING;
    readonly equation: 'linear' | 'nonlinear';
    readonly async?: number;
    readonly ions: readonly { charge: number; concentration: number; radius: number }[];
    readonly writes: readonly { type: MapType; gzip: boolean; stem: string }[];
  };

/** What reading a deck has to say of it. */
export interface Remarks {
  readonly unsupported: string[];
  readonly warnings: string[];
}

const isIn = <Table extends object>(table: Table, word: string): word is keyof Table & string =>
  Object.hasOwn(table, word);

function readIon(tokens: Tokens): Elec['ions'][number] {
  const ranges = { charge: { min: -20, max: 20 }, conc: { min: 0, max: 100 }, radius: { min: 0, max: 100 } };
  const named = isIn(ranges, tokens.peek() ?? '');
  const values: Record<string, number> = {};
  for (const usual of Object.keys(ranges)) {
    const name = named ? tokens.word(usual) : usual;
    if (!isIn(ranges, name) || name in values) throw tokens.fault('an ion needs its charge, conc and radius');
    values[name] = tokens.number(`ion ${name}`, ranges[name]);
  }
  return { charge: values.charge, concentration: values.conc, radius: values.radius };
}

class ElecReader {
  readonly #tokens: Tokens;
  readonly #remarks: Remarks;
  readonly #fields: Record<string, unknown> = {};
  readonly #ions: Elec['ions'][number][] = [];
  readonly #writes: Elec['writes'][number][] = [];
  /** False once a keyword has come that would change the numbers, and that is not supported. */
  #usable = true;

  constructor(tokens: Tokens, remarks: Remarks) {
    this.#tokens = tokens;
    this.#remarks = remarks;
  }

  #refuse(words: string, changesNumbers: boolean): void {
    this.#remarks.unsupported.push(`${this.#tokens.place}: ${brief(words)}`);
    if (changesNumbers) this.#usable = false;
  }

  #readWrite(): void {
    const tokens = this.#tokens;
    const [word, format, stem] = [tokens.word('a map'), tokens.word('a format'), tokens.text("a file's name")];
    const type = MAP_TYPES.find((known) => known === word);
    if (type && (format === 'dx' || format === 'gz')) this.#writes.push({ type, gzip: format === 'gz', stem });
    else this.#refuse(`write ${word} ${format}`, false);
  }

  #readKeyword(word: string): void {
    const [tokens, fields] = [this.#tokens, this.#fields];
    if (isIn(NUMBERS, word)) fields[word] = tokens.number(word, NUMBERS[word]);
    else if (isIn(TRIPLES, word)) fields[word] = tokens.triple(word, TRIPLES[word]);
    else if (CENTRES.some((name) => name === word))
      fields[word] = tokens.accept('mol')
        ? tokens.number(`${word} mol`, NUMBERS.mol)
        : tokens.triple(word, { min: -1e7, max: 1e7 });
    else if (isIn(CHOICES, word)) {
      const value = (fields[word] = tokens.word(`the value of ${word}`));
      if (!CHOICES[word].some((choice) => choice === value)) this.#refuse(`${word} ${value}`, true);
    } else if (word === 'lpbe' || word === 'npbe') fields.equation = word === 'lpbe' ? 'linear' : 'nonlinear';
    else if (word === 'ion') this.#ions.push(readIon(tokens));
    else if (word === 'write') this.#readWrite();
    else if (word === 'calcforce') {
      const value = tokens.word('the value of calcforce');
      if (value !== 'no') this.#refuse(`calcforce ${value}`, false);
    } else if (word === 'nlev' || word === 'etol') {
      tokens.number(word, { min: 0 });
      this.#remarks.warnings.push(`${word} tunes APBS's own solver, and has no effect here`);
    } else {
      this.#refuse(word, true);
      while (!KEYWORDS.includes(tokens.peek() ?? 'end')) tokens.text('');
    }
  }

  /** APBS's multigrid needs 32·n + 1 points along each axis, and rounds larger counts down to that. */
  #usableCounts(place: string): number[] {
    const given = this.#fields.dime as number[];
    const counts = given.map((count) => (count > 65 ? count - ((count - 1) % 32) : count));
    if (counts.join() !== given.join())
      this.#remarks.warnings.push(`${place}: dime ${given.join(' ')} is cut to ${counts.join(' ')}, as APBS cuts it`);
    return counts;
  }

  #check(type: Elec['type']): void {
    const [tokens, fields] = [this.#tokens, this.#fields];
    const foreign = Object.values(PLACING)
      .flat()
      .find((name) => name in fields && !PLACING[type].includes(name));
    if (foreign) throw tokens.fault(`${foreign} does not belong in ${type}`);
    const surface = fields.srfm === 'spl2' ? ['swin'] : ['srad'];
    const placing = PLACING[type].filter((name) => !['grid', 'glen', 'async'].includes(name));
    const missing = [...REQUIRED, ...surface, ...placing].filter((name) => !(name in fields));
    if (!fields.equation) missing.push('lpbe or npbe');
    if (PLACING[type].includes('glen') && !fields.grid && !fields.glen) missing.push('grid or glen');
    if (missing.length > 0) throw tokens.fault(`this elec section lacks ${missing.join(', ')}`);
    if (fields.grid && fields.glen) throw tokens.fault('this elec section has both grid and glen; give one of them');
    const net = this.#ions.reduce((sum, ion) => sum + ion.charge * ion.concentration, 0);
    if (Math.abs(net) > 1e-9)
      throw tokens.fault(`the ions must be neutral, but add up to ${net.toPrecision(3)} e·mol/L`);
  }

  read(): Elec | undefined {
    const tokens = this.#tokens;
    const [type, place] = [tokens.word('the kind of calculation'), tokens.place];
    if (!isIn(PLACING, type)) {
      this.#refuse(type, true);
      if (type !== 'end') tokens.skipSection();
      return undefined;
    }
    for (let word; (word = tokens.word('"end"')) !== 'end';) this.#readKeyword(word);
    if (!this.#usable) return undefined;
    this.#check(type);
    const dime = this.#usableCounts(place);
    const glen = (this.#fields.grid as number[] | undefined)?.map((step, k) => step * (dime[k] - 1));
    const defaults = { calcenergy: 'no', sdens: 10, srad: 0, swin: 0.3, glen };
    return {
      ...defaults,
      ...this.#fields,
      place,
      type,
      dime,
      ions: this.#ions,
      writes: this.#writes,
    } as unknown as Elec;
  }
}

/** Reads from after the section's name to its `end`. Gives nothing if it cannot be run, and says why in `remarks`. */
export const readElec = (tokens: Tokens, remarks: Remarks): Elec | undefined => new ElecReader(tokens, remarks).read();
