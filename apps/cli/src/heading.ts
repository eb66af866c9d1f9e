import { atomCount } from '@solvkit/core';
import type { Medium, Problem, Result, Solute } from '@solvkit/core';
import { nameOf } from './files';

const counted = (count: number, noun: string) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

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

/**
 * Two lines that say what was computed on, and under which settings.
 *
 * @param electrostatic whether the medium mattered
 */
export function heading(
  name: string,
  { solute, medium }: Problem,
  result: Result | undefined,
  electrostatic: boolean,
): string {
  const charge = result?.charge === undefined ? undefined : Number(result.charge.toFixed(3));
  const prepared = result && result.atoms !== atomCount(solute) ? `; prepared, ${counted(result.atoms, 'atom')}` : '';
  const net = charge === undefined ? '' : `, net charge ${charge > 0 ? '+' : ''}${charge} e`;
  const shape =
    solute.kind === 'molecule'
      ? [`probe ${solute.probe} Å`, ...(electrostatic && solute.surface === 'vdw' ? ['van der Waals boundary'] : [])]
      : [];
  const settings = [...shape, ...(electrostatic ? describeMedium(medium) : [])].join(', ');
  return `${nameOf(name)}: ${describeSolute(solute)}${prepared}${net}\n${settings}`.trimEnd();
}
