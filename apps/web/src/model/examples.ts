import { NO_SETTINGS } from './settings';
import type { Settings } from './settings';

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly about: string;
  /** Its name in the checkout's examples folder. */
  readonly file: string;
  readonly url: URL;
  readonly settings: Settings;
}

const IN_SALT = { ...NO_SETTINGS, medium: { ionicStrength: '0.15' } };

export const EXAMPLES: readonly Example[] = [
  {
    id: 'protein',
    title: 'A protein',
    about: 'Ubiquitin as deposited, in 0.15 M salt. It gets its hydrogens and charges here.',
    file: '1ubq.pdb',
    url: new URL('../../../../examples/1ubq.pdb', import.meta.url),
    settings: IN_SALT,
  },
  {
    id: 'complex',
    title: 'A complex',
    about: 'The N peptide of phage λ on its RNA hairpin, and the electrostatic energy of their binding.',
    file: 'peptide-rna.pqr',
    url: new URL('../../../../examples/peptide-rna.pqr', import.meta.url),
    settings: { ...IN_SALT, solute: { ligand: 'protein' }, quantities: ['area', 'polarEnergy', 'bindingEnergy'] },
  },
  {
    id: 'sphere',
    title: 'A charge in a sphere',
    about: "Kirkwood's exact series judges grids, walks, boundary elements and images.",
    file: 'charge-in-sphere.json',
    url: new URL('../../../../examples/charge-in-sphere.json', import.meta.url),
    settings: NO_SETTINGS,
  },
  {
    id: 'spheres',
    title: 'Touching spheres',
    about: 'Three ions beside two dielectric spheres in contact.',
    file: 'touching-spheres.json',
    url: new URL('../../../../examples/touching-spheres.json', import.meta.url),
    settings: NO_SETTINGS,
  },
];
