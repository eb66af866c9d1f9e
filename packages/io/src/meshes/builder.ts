import { InputError, LIMITS } from '@solvkit/core';
import { toUtf8 } from '../bytes';
import type { MeshData } from './mesh';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function numberFrom(word: string | undefined): number {
  if (word === undefined) throw new InputError('a number is missing');
  if (!DECIMAL.test(word)) throw new InputError(`${JSON.stringify(word.slice(0, 40))} is not a number`);
  return Number(word);
}

/** Runs `work`, and puts a place before what it has to complain of. */
export function inPlace<Outcome>(place: () => string, work: () => Outcome): Outcome {
  try {
    return work();
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`${place()}: ${cause.message}`, { cause }) : cause;
  }
}

/** Calls `visit` with the words of each line that has any before a #. A backslash joins a line to the next. */
export function forWords(bytes: Uint8Array, visit: (words: string[]) => void): void {
  const lines = new TextDecoder().decode(toUtf8(bytes)).split(/\r\n?|\n/);
  let line = 0;
  inPlace(
    () => `line ${line + 1}`,
    () => {
      for (let carried = ''; line < lines.length; line++) {
        const text = `${carried} ${lines[line].split('#', 1)[0]}`.trim();
        carried = text.endsWith('\\') ? text.slice(0, -1) : '';
        if (text && !carried) visit(text.split(/\s+/));
      }
    },
  );
}

/** Gathers a mesh from a file, and checks each number as it comes. */
export class MeshBuilder {
  readonly positions: number[] = [];
  readonly normals: number[] = [];
  readonly atoms: number[] = [];
  readonly #triangles: number[] = [];

  addVertex(x: number, y: number, z: number): void {
    for (const value of [x, y, z]) {
      if (!(Math.abs(value) <= LIMITS.coordinate))
        throw new InputError(`the coordinate ${value} is not within ±${LIMITS.coordinate} Å`);
      this.positions.push(value);
    }
  }

  /**
   * Adds a polygon as a fan of triangles.
   *
   * @param first the number of the file's first vertex
   */
  addFace(vertices: readonly number[], first: number, count = this.positions.length / 3): void {
    if (vertices.length < 3) throw new InputError(`a face needs three vertices, not ${vertices.length}`);
    if (count === 0) throw new InputError('there is a face, but no vertices for it');
    const stray = vertices.find((vertex) => !Number.isInteger(vertex) || vertex < first || vertex >= first + count);
    if (stray !== undefined)
      throw new InputError(`there is no vertex ${stray}; they run from ${first} to ${first + count - 1}`);
    for (let k = 2; k < vertices.length; k++)
      this.#triangles.push(vertices[0] - first, vertices[k - 1] - first, vertices[k] - first);
  }

  /** Normals and atoms are kept only if every vertex has a sound one. */
  result(): MeshData {
    const { positions, normals, atoms } = this;
    if (this.#triangles.length === 0) throw new InputError('there are no faces');
    const lengths = Array.from({ length: normals.length / 3 }, (_, i) =>
      Math.hypot(normals[3 * i], normals[3 * i + 1], normals[3 * i + 2]),
    );
    const hasNormals =
      normals.length === positions.length && lengths.every((length) => length > 0 && length < Infinity);
    const hasAtoms = 3 * atoms.length === positions.length && atoms.every((atom) => atom >= 0 && atom === (atom | 0));
    return {
      positions: new Float64Array(positions),
      triangles: new Uint32Array(this.#triangles),
      ...(hasNormals && { normals: new Float64Array(normals).map((value, at) => value / lengths[Math.floor(at / 3)]) }),
      ...(hasAtoms && { atoms: new Int32Array(atoms) }),
    };
  }
}
