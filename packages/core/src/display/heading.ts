import { atomCount } from '../problem';
import type { Medium, Problem, Solute } from '../problem';
import type { Result } from '../result';
import { grouped } from './numbers';

const counted = (count: number, noun: string) => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

function describeSolute(solute: Solute): string {
  if (solute.kind === 'molecule') return counted(atomCount(solute), 'atom');
  const charges = counted(atomCount(solute), 'charge');
  if (solute.kind === 'spheres') return `${charges} among ${counted(solute.spheres.radii.length, 'sphere')}`;
  const round = new Set(solute.semiAxes).size === 1;
  return `${charges} in ${round ? `a sphere of radius ${solute.semiAxes[0]}` : `an ellipsoid of semi-axes ${solute.semiAxes.join(', ')}`} Å`;
}

function describeMedium({
  soluteDielectric,
  solventDielectric,
  ionicStrength,
  ionRadius,
  temperature,
}: Medium): string[] {
  const salt = [`${Number(ionicStrength.toPrecision(4))} M salt`, `ion radius ${ionRadius} Å`, `${temperature} K`];
  return [
    `permittivity ${soluteDielectric} inside and ${solventDielectric} outside`,
    ...(ionicStrength > 0 ? salt : ['no salt']),
  ];
}

function describeSettings(
  { kind, probe, surface }: { kind?: unknown; probe?: unknown; surface?: unknown },
  medium: Medium,
  electrostatic: boolean,
): string {
  const boundary = electrostatic && surface === 'vdw' ? ['van der Waals boundary'] : [];
  const shape = kind === 'molecule' ? [`probe ${probe} Å`, ...boundary] : [];
  return [...shape, ...(electrostatic ? describeMedium(medium) : [])].join(', ');
}

function describeCharge(exact: number | undefined): string {
  if (exact === undefined) return '';
  const charge = Number(exact.toFixed(3));
  return `, net charge ${charge > 0 ? '+' : ''}${charge} e`;
}

/**
 * Two lines that say what was computed on, and under which settings.
 *
 * @param electrostatic whether the medium mattered
 */
export function heading(
  name: string,
  { solute, medium }: Problem,
  result: Pick<Result, 'atoms' | 'charge'> | undefined,
  electrostatic: boolean,
): string {
  const prepared = result && result.atoms !== atomCount(solute) ? `; prepared, ${counted(result.atoms, 'atom')}` : '';
  const settings = describeSettings(solute, medium, electrostatic);
  return `${name}: ${describeSolute(solute)}${prepared}${describeCharge(result?.charge)}\n${settings}`.trimEnd();
}

/** The same from a result alone, when its problem is no longer at hand. */
export function savedHeading(name: string, { atoms, charge, settings }: Result, electrostatic: boolean): string {
  const size = counted(atoms, settings.solute.kind === 'molecule' ? 'atom' : 'charge');
  const described = describeSettings(settings.solute, settings.medium as unknown as Medium, electrostatic);
  return `${name}: ${size}${describeCharge(charge)}\n${described}`.trimEnd();
}
