import { InputError } from './errors';
import type { ChargeDistribution, DielectricObject, Ion, Multipole, SolidShape, ThinShape, Triple } from './extensions';
import { CHARGE, COORDINATE, POSITIVE_RADIUS, readList, readNumber, readNumbers, readObject } from './fields';
import type { Fields, Range } from './fields';
import { parseOption } from './options';
import { DIELECTRIC } from './problem';

const SOLIDS = {
  sphere: ['centre', 'radius'],
  cylinder: ['from', 'to', 'radius'],
  cone: ['base', 'apex', 'radius'],
  box: ['corner', 'edges'],
};
const FIGURES = {
  ...SOLIDS,
  point: ['centre'],
  line: ['from', 'to'],
  ring: ['centre', 'normal', 'radius'],
  disc: ['centre', 'normal', 'radius'],
  rectangle: ['corner', 'edges'],
};
const MOMENTS = { dipole: 3, quadrupole: 6, octupole: 10 };

/** A grid keeps each node's region in one byte. */
const MOST_OBJECTS = 250;

function readChoice(value: unknown, path: string, choices: readonly string[]): string {
  if (value === undefined) throw new InputError(`${path} is missing: give one of ${choices.join(', ')}`);
  return parseOption({ type: 'choice', choices, help: '' }, value, path) as string;
}

function readExactly(count: number, value: unknown, path: string, range: Range): number[] {
  const numbers = [...readNumbers(value, path, range)];
  if (numbers.length !== count) throw new InputError(`${path} must hold ${count} numbers, not ${numbers.length}`);
  return numbers;
}

function readTriple(value: unknown, path: string): Triple {
  const [x, y, z] = readExactly(3, value, path, COORDINATE);
  return [x, y, z];
}

/** Vectors from a corner. A box along the axes may give their three lengths. */
function readEdges(value: unknown, path: string, count: number): Triple[] {
  const list = readList(value, path, `${count} vectors [x, y, z]`);
  if (list.length !== count) throw new InputError(`${path} must hold ${count} edges, not ${list.length}`);
  const edges = list.map((edge, i) =>
    readTriple(count === 3 && typeof edge === 'number' ? [0, 0, 0].with(i, edge) : edge, `${path}[${i}]`),
  );
  const [a, b, c] = edges;
  const normal = a.map((_, k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  const size = c ? Math.abs(normal.reduce((sum, n, k) => sum + n * c[k], 0)) : Math.hypot(...normal);
  if (!(size > 1e-2 * edges.reduce((product, edge) => product * Math.hypot(...edge), 1)))
    throw new InputError(`${path} span no ${c ? 'volume' : 'area'}, or next to none`);
  return edges;
}

/** @param others the fields that may stand beside the shape's own */
function readShape(fields: Fields, path: string, shapes: Record<string, string[]>, others: string[]) {
  const shape = readChoice(fields.shape, `${path}.shape`, Object.keys(shapes));
  readObject(fields, path, ['shape', ...shapes[shape], ...others]);
  const read = (name: string) => {
    if (name === 'radius') return readNumber(fields.radius, `${path}.radius`, POSITIVE_RADIUS);
    if (name === 'edges') return readEdges(fields.edges, `${path}.edges`, shape === 'box' ? 3 : 2);
    return readTriple(fields[name], `${path}.${name}`);
  };
  const figure = { shape, ...Object.fromEntries(shapes[shape].map((name) => [name, read(name)])) };
  const { from, to, base, apex, normal } = figure as unknown as Record<string, Triple | undefined>;
  const [start, end] = [from ?? base, to ?? apex];
  if (start && end && Math.hypot(...start.map((x, k) => x - end[k])) < 1e-6)
    throw new InputError(`${path} has no length: its two ends are the same point`);
  if (normal && Math.hypot(...normal) < 1e-6) throw new InputError(`${path}.normal has no direction`);
  return figure as SolidShape | ThinShape;
}

function readEach<Entry>(value: unknown, path: string, read: (fields: Fields, path: string) => Entry): Entry[] {
  return readList(value, path, 'a list of objects').map((entry, i) =>
    read(readObject(entry, `${path}[${i}]`), `${path}[${i}]`),
  );
}

export function parseObjects(value: unknown): DielectricObject[] {
  if (Array.isArray(value) && value.length > MOST_OBJECTS)
    throw new InputError(`solute.objects has ${value.length} entries, above the limit of ${MOST_OBJECTS}`);
  return readEach(value, 'solute.objects', (fields, path) => ({
    ...(readShape(fields, path, SOLIDS, ['dielectric']) as SolidShape),
    ...(fields.dielectric !== undefined && {
      dielectric: readNumber(fields.dielectric, `${path}.dielectric`, DIELECTRIC),
    }),
  }));
}

function shapeOfObject(fields: Fields, path: string, objects: readonly DielectricObject[]): SolidShape {
  readObject(fields, path, ['object', 'charge', 'over']);
  if (objects.length === 0) throw new InputError(`${path}.object is set, but the solute has no objects`);
  const index = readNumber(fields.object, `${path}.object`, { type: 'integer', min: 0, max: objects.length - 1 });
  const { dielectric, ...shape } = objects[index];
  return shape;
}

export function parseDistributions(value: unknown, objects: readonly DielectricObject[] = []): ChargeDistribution[] {
  return readEach(value, 'solute.distributions', (fields, path) => {
    const solid = fields.object !== undefined || Object.hasOwn(SOLIDS, String(fields.shape));
    const figure =
      fields.object === undefined
        ? readShape(fields, path, FIGURES, solid ? ['charge', 'over'] : ['charge'])
        : shapeOfObject(fields, path, objects);
    const parts = ['volume', 'surface', ...(figure.shape === 'cylinder' || figure.shape === 'cone' ? ['side'] : [])];
    return {
      ...figure,
      charge: readNumber(fields.charge, `${path}.charge`, CHARGE),
      ...(solid && { over: readChoice(fields.over, `${path}.over`, parts) }),
    } as ChargeDistribution;
  });
}

export function parseMultipoles(value: unknown): Multipole[] {
  return readEach(value, 'solute.multipoles', (fields, path) => {
    readObject(fields, path, ['position', ...Object.keys(MOMENTS)]);
    const moments = Object.entries(MOMENTS)
      .filter(([name]) => fields[name] !== undefined)
      .map(([name, count]) => [name, readExactly(count, fields[name], `${path}.${name}`, { ...CHARGE, unit: '' })]);
    if (moments.length === 0) throw new InputError(`${path} needs a dipole, a quadrupole or an octupole`);
    return { position: readTriple(fields.position, `${path}.position`), ...Object.fromEntries(moments) };
  });
}

export function parseIons(value: unknown): Ion[] {
  const ions = readEach(value, 'medium.ions', (fields, path) => {
    const { charge, concentration } = readObject(fields, path, ['charge', 'concentration']);
    return {
      charge: readNumber(charge, `${path}.charge`, { ...CHARGE, min: -20, max: 20 }),
      concentration: readNumber(concentration, `${path}.concentration`, {
        type: 'number',
        unit: 'mol/L',
        min: 0,
        max: 100,
      }),
    };
  });
  const net = ions.reduce((sum, ion) => sum + ion.charge * ion.concentration, 0);
  const gross = ions.reduce((sum, ion) => sum + Math.abs(ion.charge) * ion.concentration, 0);
  if (Math.abs(net) > 1e-6 * gross)
    throw new InputError(`medium.ions must be neutral, but their charges add up to ${net.toPrecision(3)} e·mol/L`);
  return ions;
}
