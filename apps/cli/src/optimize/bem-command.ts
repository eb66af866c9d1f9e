import { bemOn } from '@solvkit/boundary-element/method';
import { readMesh, readMsms } from '@solvkit/io';
import { readBytes } from '../files';
import type { SolveFlags } from '../flags';
import { runCommand } from '../run-command';

/** Either of MSMS's two files stands for both. */
async function openMesh(path: string) {
  const stem = /^(.*)\.(?:vert|face)$/.exec(path)?.[1];
  if (stem === undefined) return readMesh(await readBytes(path), path);
  return readMsms(await readBytes(`${stem}.vert`), await readBytes(`${stem}.face`), stem);
}

export async function bemCommand(
  input: string,
  flags: SolveFlags & { mesh: string; layerMesh?: string },
): Promise<void> {
  const mesh = await openMesh(flags.mesh);
  const layerMesh = flags.layerMesh === undefined ? undefined : await openMesh(flags.layerMesh);
  await runCommand(input, { ...flags, method: 'bem' }, bemOn({ mesh, layerMesh }));
}
