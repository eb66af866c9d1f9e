import { extname } from 'node:path';
import { InputError } from '@solvkit/core';
import { writeGlb, writeGltf, writeMsms, writeObj, writePly, writeStl } from '@solvkit/io';
import type { MeshData, MeshExtras } from '@solvkit/io';
import { writeOutput } from '../output';

const WRITERS = new Map<string, (mesh: MeshData, extras: MeshExtras) => Uint8Array>([
  ['.ply', writePly],
  ['.obj', writeObj],
  ['.stl', writeStl],
  ['.glb', writeGlb],
  ['.gltf', writeGltf],
]);
const MSMS = ['.vert', '.face'];

const endingOf = (path: string) => extname(path).toLowerCase();

export const holdsColours = (path: string): boolean => !['.stl', ...MSMS].includes(endingOf(path));

/** The files that an output's name stands for: itself, or MSMS's two. */
export function meshPaths(path: string): string[] {
  const ending = endingOf(path);
  if (MSMS.includes(ending)) return MSMS.map((each) => (each === ending ? path : path.slice(0, -ending.length) + each));
  if (WRITERS.has(ending)) return [path];
  throw new InputError(
    `cannot tell a format from the name ${path}; it must end in ${[...WRITERS.keys()].join(', ')} or .vert`,
  );
}

export function writeMeshFiles(
  path: string,
  mesh: MeshData,
  extras: MeshExtras,
  about: Parameters<typeof writeMsms>[1],
): void {
  const writer = WRITERS.get(endingOf(path));
  const contents = writer ? [writer(mesh, extras)] : Object.values(writeMsms(mesh, about));
  meshPaths(path).forEach((each, i) => writeOutput(each, contents[i]));
}
