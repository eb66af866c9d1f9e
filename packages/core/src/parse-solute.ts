import { InputError } from './errors';
import { CHARGE, COORDINATE, POSITIVE_RADIUS, RADIUS, readNumbers, readObject, readRows, readScalars } from './fields';
import type { Fields } from './fields';
import { checkAtoms } from './molecule';
import type { Molecule } from './molecule';
import { parseOption } from './options';
import { parseDistributions, parseMultipoles, parseObjects } from './parse-extensions';
import { DIELECTRIC, SOLUTE_FIELDS } from './problem';
import type { CavitySolute, MoleculeSolute, Solute, SpheresSolute } from './problem';

function readAtoms(rows: unknown): Molecule {
  // Either every row has a charge or none has: a row that lacks one is more likely cut short than neutral.
  if (Array.isArray(rows) && rows.some((row) => Array.isArray(row) && row.length >= 5)) {
    const { positions, radius, charge } = readRows(rows, 'solute.atoms', COORDINATE, {
      radius: RADIUS,
      charge: CHARGE,
    });
    return { positions, radii: radius, charges: charge };
  }
  const { positions, radius } = readRows(rows, 'solute.atoms', COORDINATE, { radius: RADIUS });
  return { positions, radii: radius };
}

function readLigand(value: unknown, atoms: number): Int32Array {
  const ligand = Int32Array.from(readNumbers(value, 'solute.ligand', { type: 'integer', min: 0, max: atoms - 1 }));
  const twice = ligand.toSorted().find((atom, i, sorted) => atom === sorted[i - 1]);
  if (twice !== undefined) throw new InputError(`solute.ligand lists atom ${twice} twice`);
  return ligand;
}

const NOTHING = new Float64Array();

function readExtensions(fields: Fields): Pick<MoleculeSolute, 'objects' | 'distributions' | 'multipoles'> {
  const objects = fields.objects === undefined ? undefined : parseObjects(fields.objects);
  return {
    ...(objects && { objects }),
    ...(fields.distributions !== undefined && { distributions: parseDistributions(fields.distributions, objects) }),
    ...(fields.multipoles !== undefined && { multipoles: parseMultipoles(fields.multipoles) }),
  };
}

function parseMolecule(fields: Fields, given?: Molecule): MoleculeSolute {
  readObject(fields, 'solute', [
    'kind',
    'file',
    'atoms',
    'ligand',
    'objects',
    'distributions',
    'multipoles',
    ...Object.keys(SOLUTE_FIELDS),
  ]);
  if (fields.atoms !== undefined && (given || fields.file !== undefined)) {
    throw new InputError('solute has both a file and atoms; give one of them');
  }
  if (given) {
    checkAtoms(given);
    if (given.radii.length === 0) throw new InputError('the molecule has no atoms');
  } else if (fields.file !== undefined) {
    throw new InputError('solute.file has not been read; use loadProblem, or pass its molecule to parseProblem');
  } else if (fields.atoms === undefined && fields.objects === undefined && fields.distributions === undefined) {
    throw new InputError('solute needs a file, or atoms as rows [x, y, z, radius, charge]');
  }
  const molecule =
    given ??
    (fields.atoms === undefined ? { positions: NOTHING, radii: NOTHING, charges: NOTHING } : readAtoms(fields.atoms));
  const ligand = fields.ligand === undefined ? {} : { ligand: readLigand(fields.ligand, molecule.radii.length) };
  return {
    ...molecule,
    kind: 'molecule',
    ...readScalars(fields, 'solute', SOLUTE_FIELDS),
    ...ligand,
    ...readExtensions(fields),
  };
}

function parseCavity(fields: Fields): CavitySolute {
  readObject(fields, 'solute', ['kind', 'semiAxes', 'charges', 'multipoles']);
  const axes = readNumbers(fields.semiAxes, 'solute.semiAxes', POSITIVE_RADIUS);
  if (axes.length !== 3) throw new InputError(`solute.semiAxes must be [a, b, c], not a list of ${axes.length}`);
  const [a, b, c] = axes;
  const { positions, q } =
    fields.charges === undefined && fields.multipoles !== undefined
      ? { positions: NOTHING, q: NOTHING }
      : readRows(fields.charges, 'solute.charges', COORDINATE, { q: CHARGE });
  for (let i = 0; i < q.length; i++) {
    const level = Math.hypot(positions[3 * i] / a, positions[3 * i + 1] / b, positions[3 * i + 2] / c);
    if (!(level < 1)) throw new InputError(`solute.charges[${i}] is not inside the cavity`);
  }
  return { kind: 'cavity', semiAxes: [a, b, c], positions, charges: q, ...readExtensions(fields) };
}

function parseSpheres(fields: Fields): SpheresSolute {
  readObject(fields, 'solute', ['kind', 'spheres', 'charges']);
  const rows = readRows(fields.spheres, 'solute.spheres', COORDINATE, {
    radius: POSITIVE_RADIUS,
    dielectric: DIELECTRIC,
  });
  const spheres = { positions: rows.positions, radii: rows.radius, dielectrics: rows.dielectric };
  const { positions, q } = readRows(fields.charges, 'solute.charges', COORDINATE, { q: CHARGE });
  const gap = (sphere: number, points: Float64Array, i: number) => {
    const along = (axis: number) => points[3 * i + axis] - rows.positions[3 * sphere + axis];
    return Math.sqrt(along(0) ** 2 + along(1) ** 2 + along(2) ** 2) - rows.radius[sphere];
  };
  for (let s = 0; s < rows.radius.length; s++) {
    for (let t = 0; t < s; t++) {
      if (gap(s, rows.positions, t) < rows.radius[t])
        throw new InputError(`solute.spheres[${s}] overlaps solute.spheres[${t}]`);
    }
    for (let i = 0; i < q.length; i++) {
      if (gap(s, positions, i) <= 0)
        throw new InputError(`solute.charges[${i}] is inside solute.spheres[${s}], not in the solvent`);
    }
  }
  return { kind: 'spheres', spheres, positions, charges: q };
}

export function parseSolute(value: unknown, molecule?: Molecule): Solute {
  const fields = readObject(value, 'solute');
  const kinds = molecule ? ['molecule'] : ['molecule', 'cavity', 'spheres'];
  if (fields.kind === undefined) throw new InputError(`solute.kind is missing: give one of ${kinds.join(', ')}`);
  const kind = parseOption({ type: 'choice', choices: kinds, help: '' }, fields.kind, 'solute.kind');
  if (kind === 'molecule') return parseMolecule(fields, molecule);
  return kind === 'cavity' ? parseCavity(fields) : parseSpheres(fields);
}
