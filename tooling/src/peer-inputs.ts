// Input files for other programs.
import { KILOJOULES_PER_KILOCALORIE } from '@solvkit/core';
import type { Balls, Molecule } from '@solvkit/core';
import { extentOf } from './balls';

/** Centred on the origin, with each radius in the occupancy column, which FreeSASA reads with `-O`. */
export function toPdb(balls: Balls): string {
  const { low, size } = extentOf(balls);
  const line = (radius: number, atom: number) => {
    const place = low.map((start, axis) =>
      (balls.positions[3 * atom + axis] - start - Math.round(size[axis] / 2)).toFixed(3).padStart(8),
    );
    const [serial, residue] = [String((atom + 1) % 1e5).padStart(5), String((atom >> 3) % 1e4).padStart(4)];
    return `ATOM  ${serial}  CA  ALA A${residue}    ${place.join('')}${radius.toFixed(2).padStart(6)}  0.00           C\n`;
  };
  return Array.from(balls.radii, line).join('');
}

/** The very balls of `toPdb`'s text, after its rounding. */
export const pdbToXyzr = (pdb: string): string => pdb.replace(/^.{30}(.{8})(.{8})(.{8})(.{6}).*$/gm, '$1 $2 $3 $4');

export function toPqr({ positions, radii, charges }: Molecule): string {
  const numbers = (atom: number) => [...positions.subarray(3 * atom, 3 * atom + 3), charges?.[atom] ?? 0, radii[atom]];
  return Array.from(
    radii,
    (_, atom) =>
      `ATOM ${atom + 1} C UNK 1 ${numbers(atom)
        .map((x) => x.toFixed(4))
        .join(' ')}\n`,
  ).join('');
}

/** The medium of `apbsDeck`, as solvkit's flags. */
export const DECK_MEDIUM = ['--ionic-strength', '0.15', '--ion-radius', '2'];

/**
 * APBS's usual recipe for a polar energy: a solve in salt water less one in the solute's dielectric, both focused on
 * a cube that clears the atoms by 4 Å or more. For ubiquitin at 0.5 Å that is 97 points across 48 Å.
 */
export function apbsDeck(pqrName: string, molecule: Molecule, spacing = 0.5): string {
  const width = Math.max(...extentOf(molecule).size) + 8;
  const points = 32 * Math.ceil(width / spacing / 32) + 1;
  const cube = (side: number) => `${side} ${side} ${side}`;
  const fine = (points - 1) * spacing;
  const solve = (name: string, solvent: string) =>
    `elec name ${name}
       mg-auto dime ${cube(points)} cglen ${cube(Math.round(1.7 * fine))} fglen ${cube(fine)} cgcent mol 1 fgcent mol 1
       mol 1 lpbe bcfl sdh pdie 2 ${solvent}
       srfm smol chgm spl2 srad 1.4 swin 0.3 sdens 10 temp 298.15 calcenergy total calcforce no
     end`;
  const water = 'sdie 78.54 ion charge 1 conc 0.15 radius 2 ion charge -1 conc 0.15 radius 2';
  return [
    `read mol pqr ${pqrName} end`,
    solve('wet', water),
    solve('dry', 'sdie 2'),
    'print elecEnergy wet - dry end',
    'quit\n',
  ].join('\n');
}

/** The polar energy, in kcal/mol, that APBS printed for `apbsDeck`, or solvkit as JSON. */
export function energyOf({ output }: { readonly output: string }): { value: number; uncertainty?: number } {
  const printed = /Global net ELEC energy = (\S+)/.exec(output);
  return printed
    ? { value: Number(printed[1]) / KILOJOULES_PER_KILOCALORIE }
    : JSON.parse(output).quantities.polarEnergy;
}
