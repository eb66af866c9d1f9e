import { gzipSync } from 'node:zlib';
import { InputError } from '@solvkit/core';
import type { MapArtifact } from '@solvkit/core';
import { writeCcp4, writeOpenDx } from '@solvkit/io';
import { checkOutput, writeOutput } from '../output';

const ENDING = /\.(dx|ccp4|map|mrc)(\.gz)?$/i;

/** Throws an `InputError` if the name says no format, or the file could not be written. */
export function checkMapFile(path: string, ...inputs: string[]): void {
  if (!ENDING.test(path))
    throw new InputError(`cannot tell a map's format from the name ${path}; end it in .dx, .ccp4, .map or .mrc`);
  checkOutput(path, ...inputs);
}

export function writeMapFile(path: string, map: MapArtifact, title: string): void {
  const [, format, gzip] = ENDING.exec(path.toLowerCase()) ?? [];
  const pieces: Iterable<string | Uint8Array> = format === 'dx' ? writeOpenDx(map, title) : [writeCcp4(map, title)];
  writeOutput(path, gzip ? gzipSync(Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)))) : pieces);
}
