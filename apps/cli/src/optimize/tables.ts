// An optimum as text and as JSON.
import type { Measured, OptimalCharges } from '@solvkit/charge-optim';
import type { Molecule } from '@solvkit/core';
import { withUncertainty } from '../numbers';
import { table } from '../table';

const fixed = (value: number, decimals: number) => (Number(value.toFixed(decimals)) + 0).toFixed(decimals);
const sum = (values: ArrayLike<number>) => Array.from(values).reduce((total, value) => total + value, 0);

export function atomRows({ labels, charges }: Molecule, ligand: Int32Array, found: OptimalCharges) {
  return Array.from(ligand, (atom, k) => ({
    atom,
    ...(labels && {
      chain: labels.chains[atom],
      residue: `${labels.residueNames[atom]} ${labels.residueNumbers[atom]}${labels.insertionCodes[atom]}`,
      name: labels.names[atom],
    }),
    present: charges?.[atom] ?? 0,
    optimal: found.charges.value[k],
    uncertainty: found.charges.uncertainty[k],
    slope: found.slopes.value[k],
    gain: found.gains.value[k],
    curvature: found.curvatures?.[k],
  }));
}

export const ROW_UNITS = {
  present: 'e',
  optimal: 'e',
  uncertainty: 'e',
  slope: 'kcal/(mol·e)',
  gain: 'kcal/mol',
  curvature: 'kcal/(mol·e²)',
};

type Row = ReturnType<typeof atomRows>[number];

export function atomTable(rows: readonly Row[]): string {
  const total = (key: 'present' | 'optimal' | 'gain', decimals: number) =>
    fixed(sum(rows.map((row) => row[key])), decimals);
  const columns: [title: string, unit: string, cell: (row: Row) => string | undefined, foot?: string][] = [
    ['Atom', '', ({ atom }) => String(atom), 'Sum'],
    ['Chain', '', ({ chain }) => chain],
    ['Residue', '', ({ residue }) => residue],
    ['Name', '', ({ name }) => name],
    ['Present', ROW_UNITS.present, ({ present }) => fixed(present, 3), total('present', 3)],
    ['Optimal', ROW_UNITS.optimal, ({ optimal }) => fixed(optimal, 3), total('optimal', 3)],
    ['±', ROW_UNITS.uncertainty, ({ uncertainty }) => fixed(uncertainty, 3)],
    ['Slope', ROW_UNITS.slope, ({ slope }) => fixed(slope, 2)],
    ['Curvature', ROW_UNITS.curvature, ({ curvature }) => (curvature === undefined ? '' : fixed(curvature, 1))],
    ['Gain', ROW_UNITS.gain, ({ gain }) => fixed(gain, 2), total('gain', 2)],
  ];
  const shown = columns.filter(([, , cell]) => rows.some(cell));
  return table(shown.map(([, unit], k) => (unit || k === 0 ? 'r' : 'l')).join(''), [
    shown.map(([title]) => title),
    shown.map(([, unit]) => unit && `(${unit})`),
    ...rows.map((row) => shown.map(([, , cell]) => cell(row) ?? '')),
    shown.map(([, , , foot = '']) => foot),
  ]);
}

export const measured = ({ value, uncertainty }: Measured<number>): string =>
  value === 0 && uncertainty === 0 ? '0' : withUncertainty(value, uncertainty);

export function energyTable({ present, optimal, receptorDesolvation }: OptimalCharges): string {
  const rows = [
    ["Ligand's desolvation", present.desolvation, optimal.desolvation],
    ["Receptor's desolvation", receptorDesolvation, receptorDesolvation],
    ['Interaction', present.interaction, optimal.interaction],
    ['Binding energy', present.binding, optimal.binding],
  ] as const;
  return table('lrr', [
    ['(kcal/mol)', 'Present', 'Optimal'],
    ...rows.map(([title, ...cells]) => [title, ...cells.map(measured)]),
  ]);
}
