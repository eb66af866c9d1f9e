import { InputError } from '@solvkit/core';
import { unpack } from '../bytes';
import { forWords, inPlace, MeshBuilder, numberFrom } from './builder';
import type { MeshData } from './mesh';
import { readPly } from './read-ply';

/** Text is decoded whole, and engines refuse strings much longer than this. */
const MOST_BYTES = 5e8;

async function open(bytes: Uint8Array): Promise<Uint8Array> {
  const unpacked = await unpack(bytes);
  if (unpacked.length > MOST_BYTES) throw new InputError(`a mesh may have at most ${MOST_BYTES / 1e6} MB`);
  return unpacked;
}

function readObj(bytes: Uint8Array): MeshData {
  const mesh = new MeshBuilder();
  const normals: number[] = [];
  // OBJ gives normals to corners. They are kept if each vertex's corners agree on one.
  const normalOf = new Map<number, number>();
  const resolve = (word: string, count: number) => numberFrom(word) + (word.startsWith('-') ? count + 1 : 0);
  forWords(bytes, ([keyword, ...words]) => {
    if (keyword === 'v') mesh.addVertex(numberFrom(words[0]), numberFrom(words[1]), numberFrom(words[2]));
    if (keyword === 'vn') normals.push(Number(words[0]), Number(words[1]), Number(words[2]));
    if (keyword !== 'f') return;
    const vertices = words.map((word) => {
      const [position, , direction] = word.split('/');
      const vertex = resolve(position, mesh.positions.length / 3);
      const normal = direction ? resolve(direction, normals.length / 3) : 0;
      normalOf.set(vertex, (normalOf.get(vertex) ?? normal) === normal ? normal : 0);
      return vertex;
    });
    mesh.addFace(vertices, 1);
  });
  for (let at = 0; at < mesh.positions.length; at++)
    mesh.normals.push(normals[3 * ((normalOf.get(Math.floor(at / 3) + 1) ?? 0) - 1) + (at % 3)] ?? NaN);
  return mesh.result();
}

/**
 * Reads PLY (text or binary) or OBJ, gzipped or not. Polygons become fans of triangles. Whether the mesh is closed is
 * not checked here: `meshFault` in @solvkit/geometry says.
 *
 * @param name what messages call the file
 */
export async function readMesh(bytes: Uint8Array, name = 'the mesh'): Promise<MeshData> {
  const unpacked = await open(bytes);
  const isPly = /^\s*ply\s/.test(new TextDecoder().decode(unpacked.subarray(0, 16)));
  return inPlace(
    () => `${name} (read as ${isPly ? 'PLY' : 'OBJ'})`,
    () => (isPly ? readPly(unpacked) : readObj(unpacked)),
  );
}

/** Calls `visit` for the rows of an MSMS file. Its header, if any, is a row of four that ends in a decimal. */
function forRows(bytes: Uint8Array, name: string, visit: (words: string[]) => void): void {
  let stated: number | undefined;
  let rows = 0;
  inPlace(
    () => name,
    () =>
      forWords(bytes, (words) => {
        if (rows === 0 && stated === undefined && words.length === 4 && words[3].includes('.'))
          stated = numberFrom(words[0]);
        else if (++rows) visit(words);
      }),
  );
  if (stated !== undefined && stated !== rows)
    throw new InputError(`${name} has ${rows} rows, but its header says ${stated}`);
}

/**
 * Reads MSMS's pair of files, with or without their headers.
 *
 * @param name what messages call them, before `.vert` and `.face`
 */
export async function readMsms(vert: Uint8Array, face: Uint8Array, name = 'mesh'): Promise<MeshData> {
  const mesh = new MeshBuilder();
  forRows(await open(vert), `${name}.vert`, (words) => {
    mesh.addVertex(numberFrom(words[0]), numberFrom(words[1]), numberFrom(words[2]));
    mesh.normals.push(Number(words[3]), Number(words[4]), Number(words[5]));
    mesh.atoms.push(Number(words[7]) - 1);
  });
  forRows(await open(face), `${name}.face`, (words) =>
    mesh.addFace(
      [0, 1, 2].map((k) => numberFrom(words[k])),
      1,
    ),
  );
  return inPlace(
    () => `${name}.face`,
    () => mesh.result(),
  );
}
