import { InputError } from '@solvkit/core';
import { inPlace, MeshBuilder, numberFrom } from './builder';
import type { MeshData } from './mesh';

type Getter =
  'getInt8' | 'getUint8' | 'getInt16' | 'getUint16' | 'getInt32' | 'getUint32' | 'getFloat32' | 'getFloat64';
type NumberType = readonly [size: number, getter: Getter];

const TYPES = new Map<string, NumberType>(
  (
    [
      ['char int8', 1, 'getInt8'],
      ['uchar uint8', 1, 'getUint8'],
      ['short int16', 2, 'getInt16'],
      ['ushort uint16', 2, 'getUint16'],
      ['int int32', 4, 'getInt32'],
      ['uint uint32', 4, 'getUint32'],
      ['float float32', 4, 'getFloat32'],
      ['double float64', 8, 'getFloat64'],
    ] as const
  ).flatMap(([names, size, getter]) => names.split(' ').map((name) => [name, [size, getter]] as const)),
);
const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const LONGEST_HEADER = 1 << 20;

interface Element {
  readonly name: string;
  readonly count: number;
  /** A list has a `length` before its items. */
  readonly properties: { readonly name: string; readonly type: NumberType; readonly length?: NumberType }[];
}

function typeNamed(name: string): NumberType {
  const type = TYPES.get(name);
  if (!type) throw new InputError(`the header has the unknown type ${JSON.stringify(name)}`);
  return type;
}

function readHeader(bytes: Uint8Array): { format: string; elements: Element[]; size: number } {
  const text = new TextDecoder('latin1').decode(bytes.subarray(0, LONGEST_HEADER));
  const end = /^end_header[ \t]*(\r\n?|\n|$)/m.exec(text);
  if (!end) throw new InputError('the header has no end_header');
  // A binary body may itself start with a line feed.
  const size = end.index + end[0].length - Number(end[1] === '\r\n' && text[end.index - 1] === '\r');
  const elements: Element[] = [];
  let format = '';
  for (const line of text.slice(0, end.index).split(/[\r\n]+/)) {
    const [keyword, ...words] = line.trim().split(/\s+/);
    if (keyword === 'format') format = words[0];
    if (keyword === 'element') {
      if (!/^\d+$/.test(words[1]))
        throw new InputError(`the header does not say how many of ${JSON.stringify(words[0])} there are`);
      elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    }
    if (keyword !== 'property') continue;
    const isList = words[0] === 'list';
    const [type, name] = words.slice(isList ? 2 : 0);
    elements.at(-1)?.properties.push({ name, type: typeNamed(type), length: isList ? typeNamed(words[1]) : undefined });
  }
  if (!FORMATS.includes(format)) throw new InputError(`the header's format must be one of ${FORMATS.join(', ')}`);
  return { format, elements, size };
}

/** The numbers of the body, one at a time. */
function numbersOf(body: Uint8Array, format: string): (type: NumberType) => number {
  const cutShort = () => new InputError('the file ends too soon');
  if (format === 'ascii') {
    const words = new TextDecoder().decode(body).matchAll(/\S+/g);
    return () => {
      const { done, value } = words.next();
      if (done) throw cutShort();
      return /^-?nan$/i.test(value[0]) ? NaN : numberFrom(value[0]);
    };
  }
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  let at = 0;
  return ([size, getter]) => {
    if ((at += size) > body.length) throw cutShort();
    return view[getter](at - size, format === 'binary_little_endian');
  };
}

export function readPly(bytes: Uint8Array): MeshData {
  const { format, elements, size } = readHeader(bytes);
  const next = numbersOf(bytes.subarray(size), format);
  const mesh = new MeshBuilder();
  const vertexCount = elements.find(({ name }) => name === 'vertex')?.count ?? 0;
  for (const { name, count, properties } of elements) {
    const [x, y, z, nx, ny, nz, atom] = 'x y z nx ny nz atom'
      .split(' ')
      .map((wanted) => properties.findIndex((each) => each.name === wanted));
    if (name === 'vertex' && Math.min(x, y, z) < 0) throw new InputError('the vertices lack x, y or z');
    const row = new Float64Array(properties.length);
    const readRow = () => {
      for (const [k, { name: property, type, length }] of properties.entries()) {
        row[k] = next(length ?? type);
        const items: number[] = [];
        while (length && items.length < row[k]) items.push(next(type));
        if (name === 'face' && /^vertex_ind(ex|ices)$/.test(property)) mesh.addFace(items, 0, vertexCount);
      }
      if (name !== 'vertex') return;
      mesh.addVertex(row[x], row[y], row[z]);
      if (Math.min(nx, ny, nz) >= 0) mesh.normals.push(row[nx], row[ny], row[nz]);
      if (atom >= 0) mesh.atoms.push(row[atom]);
    };
    for (let index = 0; index < count && properties.length > 0; index++) inPlace(() => `${name} ${index}`, readRow);
  }
  return mesh.result();
}
