import { InputError } from './errors';
import { COORDINATE, readNumber, readNumbers, readObject, readRows, readScalars } from './fields';
import type { Molecule } from './molecule';
import { parseIons } from './parse-extensions';
import { parseSolute } from './parse-solute';
import { atomCount, DIELECTRIC, MEDIUM_FIELDS } from './problem';
import type { Medium, NonlocalSolvent, Problem, VariationalSolvent } from './problem';
import { debyeKappa } from './units';

function parseNonlocal(value: unknown): NonlocalSolvent {
  const path = 'medium.nonlocal';
  const { model, highFrequencyDielectric, length } = readObject(value, path, [
    'model',
    'highFrequencyDielectric',
    'length',
  ]);
  return {
    model: readNumber(model, `${path}.model`, { type: 'integer', min: 1, max: 2 }) as 1 | 2,
    highFrequencyDielectric: readNumber(highFrequencyDielectric, `${path}.highFrequencyDielectric`, DIELECTRIC),
    length: readNumber(length, `${path}.length`, { type: 'number', unit: 'Å', min: 0 }),
  };
}

function parseVariational(value: unknown, atoms: number): VariationalSolvent {
  const [signed, perAtom] = [
    ['pressure', 'tolmanLength'],
    ['epsilon', 'sigma'],
  ];
  const fields = readObject(value, 'medium.variational', [...signed, 'surfaceTension', 'density', ...perAtom]);
  const entries = Object.entries(fields).map(([name, given]) => {
    const path = `medium.variational.${name}`;
    const range = { type: 'number', min: signed.includes(name) ? undefined : 0 } as const;
    if (!(perAtom.includes(name) && Array.isArray(given))) return [name, readNumber(given, path, range)];
    if (given.length !== atoms) throw new InputError(`${path} has ${given.length} values for ${atoms} atoms`);
    return [name, readNumbers(given, path, range)];
  });
  return Object.fromEntries(entries) as VariationalSolvent;
}

function parseMedium(value: unknown, atoms: number): Medium {
  const fields = readObject(value, 'medium', [...Object.keys(MEDIUM_FIELDS), 'ions', 'nonlocal', 'variational']);
  const { ionicStrength: given, kappa, ...scalars } = readScalars(fields, 'medium', MEDIUM_FIELDS);
  const ions = fields.ions === undefined ? undefined : parseIons(fields.ions);
  if (ions && (given ?? kappa) !== undefined) {
    throw new InputError(
      `medium has both ions and ${given === undefined ? 'kappa' : 'ionicStrength'}; give one of them`,
    );
  }
  const ionicStrength = given ?? ions?.reduce((sum, ion) => sum + (ion.concentration * ion.charge ** 2) / 2, 0);
  if (ionicStrength !== undefined && kappa !== undefined) {
    throw new InputError('medium has both ionicStrength and kappa; give one of them');
  }
  const kappaAt = (strength: number) => debyeKappa(strength, scalars.solventDielectric, scalars.temperature);
  return {
    ...scalars,
    ionicStrength: ionicStrength ?? ((kappa ?? 0) / kappaAt(1)) ** 2,
    kappa: kappa ?? kappaAt(ionicStrength ?? 0),
    ...(ions && { ions }),
    ...(fields.nonlocal !== undefined && { nonlocal: parseNonlocal(fields.nonlocal) }),
    ...(fields.variational !== undefined && { variational: parseVariational(fields.variational, atoms) }),
  };
}

/**
 * Checks a problem given as plain data, in the shape of a problem file, and fills in its defaults.
 * Throws an `InputError` that names the field at fault.
 *
 * @param molecule the solute's atoms, in place of `solute.atoms`: those of `solute.file`, or any made in code
 */
export function parseProblem(data: unknown, molecule?: Molecule): Problem {
  const fields = readObject(data, 'the problem', ['solute', 'medium', 'points']);
  const solute = parseSolute(fields.solute ?? (molecule && { kind: 'molecule' }), molecule);
  const medium = parseMedium(fields.medium ?? {}, atomCount(solute));
  if (fields.points === undefined || (Array.isArray(fields.points) && fields.points.length === 0))
    return { solute, medium };
  return { solute, medium, points: readRows(fields.points, 'points', COORDINATE, {}).positions };
}
