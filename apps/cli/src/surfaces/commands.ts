import { MEDIUM_FIELDS, SOLUTE_FIELDS } from '@solvkit/core';
import type { OptionSpecs } from '@solvkit/core';
import { MESH_OPTIONS } from '@solvkit/surface/method';
import type { Command } from 'commander';
import { addCommonFlags, addFieldFlags, addFileFlags, addMethodFlags, STRUCTURES } from '../flags';
import { examples } from '../help';

const MESH_FLAGS = {
  edgeLength: MESH_OPTIONS.edgeLength,
  color: { type: 'choice', choices: ['potential'], help: 'paint the electrostatic potential one probe radius out' },
  colorRange: { type: 'number', unit: 'kT/e', default: 2, min: 1e-6, help: 'the potential that is full red or blue' },
} as const satisfies OptionSpecs;

export const DEFAULT_COLOR_RANGE = MESH_FLAGS.colorRange.default;

function addSurface(program: Command): void {
  const command = program
    .command('surface')
    .description('mesh the molecular surface, and paint the potential on it')
    .argument('<input>', `a structure (${STRUCTURES}), a problem in JSON, or - for standard input`)
    .option('-o, --output <file>', 'the mesh; a name ends in .ply, .obj, .stl, .glb, .gltf, or .vert for MSMS')
    .option('--residues <file>', "with --color, a CSV of each residue's potential; - prints it")
    .option('--no-voids', 'leave out the walls of voids')
    .option(
      '-m, --method <id>',
      'take the surface from a method: spline-surface, variational, or excluded-surface with algorithm=sns',
    )
    .option('--potential-method <id>', 'what computes the potential; fd if unset');
  addCommonFlags(addMethodFlags(command)).helpOption('-h, --help', 'show this help');
  addFieldFlags(command, 'Mesh:', MESH_FLAGS);
  addFileFlags(command);
  addFieldFlags(command, 'Solute:', { ...SOLUTE_FIELDS, surface: MESH_OPTIONS.surface });
  addFieldFlags(command, 'Medium:', MEDIUM_FIELDS);
  command
    .addHelpText(
      'after',
      examples(
        ['the solvent-excluded surface', 'surface protein.pdb -o protein.ply'],
        [
          'painted, with a table',
          'surface protein.pdb --color potential --ionic-strength 0.15 -o protein.glb --residues table.csv',
        ],
        ['in place of MSMS', 'surface protein.xyzr --edge-length 1 -o protein.vert'],
        ['a smooth surface', 'surface protein.pdb --method spline-surface -o smooth.obj'],
      ),
    )
    .action(async (input, flags) => (await import('./surface-command')).surfaceCommand(input, flags));
}

export const surfaceCommands: ((program: Command) => void)[] = [addSurface];
