// glTF 2.0: one mesh in one buffer.
import { concatenate } from '../bytes';
import { normalsOf } from './mesh';
import type { MeshData, MeshExtras } from './mesh';

const [FLOAT, UNSIGNED_INT] = [5126, 5125];
const [VERTEX_DATA, INDEX_DATA] = [34962, 34963];

/** glTF's vertex colours are linear light. */
const linear = (level: number) => (level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4);

function describe(mesh: MeshData, { colours, values }: MeshExtras) {
  const positions = new Float32Array(mesh.positions);
  const count = positions.length / 3;
  const attributes = Object.entries({
    POSITION: positions,
    NORMAL: new Float32Array(normalsOf(mesh)),
    ...(colours && { COLOR_0: new Float32Array(colours).map(linear) }),
    ...(mesh.atoms && { _ATOM: new Float32Array(mesh.atoms) }),
    ...(values && { [`_${values.name.toUpperCase()}`]: new Float32Array(values.data) }),
  });
  const extreme = (pick: typeof Math.min) =>
    [0, 1, 2].map((k) => positions.reduce((best, x, at) => (at % 3 === k ? pick(best, x) : best), positions[k]));
  const arrays = [...attributes.map(([, array]) => array), mesh.triangles];
  const buffer = concatenate(arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)));
  const json = {
    asset: {
      version: '2.0',
      generator: 'solvkit',
      extras: { lengthUnit: 'Å', ...(values && { [`${values.name}Unit`]: values.unit }) },
    },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [
      {
        primitives: [
          {
            attributes: Object.fromEntries(attributes.map(([name], i) => [name, i])),
            indices: attributes.length,
            material: 0,
          },
        ],
      },
    ],
    materials: [{ pbrMetallicRoughness: { metallicFactor: 0, roughnessFactor: 0.6 } }],
    accessors: [
      ...attributes.map(([, { length }], bufferView) => ({
        bufferView,
        componentType: FLOAT,
        count,
        type: length === count ? 'SCALAR' : 'VEC3',
        ...(bufferView === 0 && { min: extreme(Math.min), max: extreme(Math.max) }),
      })),
      { bufferView: attributes.length, componentType: UNSIGNED_INT, count: mesh.triangles.length, type: 'SCALAR' },
    ],
    bufferViews: arrays.map(({ byteLength }, i) => ({
      buffer: 0,
      byteOffset: arrays.slice(0, i).reduce((sum, earlier) => sum + earlier.byteLength, 0),
      byteLength,
      target: i < attributes.length ? VERTEX_DATA : INDEX_DATA,
    })),
  };
  return { json, buffer };
}

/** Binary glTF, `.glb`. Atoms and values are the attributes `_ATOM` and `_NAME`. */
export function writeGlb(mesh: MeshData, extras: MeshExtras = {}): Uint8Array {
  const { json, buffer } = describe(mesh, extras);
  const text = new TextEncoder().encode(JSON.stringify({ ...json, buffers: [{ byteLength: buffer.length }] }));
  const padding = new Uint8Array(-text.length & 3).fill(32);
  const size = text.length + padding.length;
  const words = (...numbers: number[]) => new Uint8Array(Uint32Array.from(numbers).buffer);
  const [GLTF, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];
  return concatenate([
    words(GLTF, 2, 28 + size + buffer.length, size, JSON_CHUNK),
    text,
    padding,
    words(buffer.length, BINARY_CHUNK),
    buffer,
  ]);
}

/** glTF as JSON, `.gltf`, with its buffer inside. */
export function writeGltf(mesh: MeshData, extras: MeshExtras = {}): Uint8Array {
  const { json, buffer } = describe(mesh, extras);
  const encoder = new TextEncoder();
  const opening = `${JSON.stringify(json).slice(0, -1)},"buffers":[{"byteLength":${buffer.length},"uri":"data:application/octet-stream;base64,`;
  const pieces = [encoder.encode(opening)];
  for (let at = 0; at < buffer.length; at += 3 << 12)
    pieces.push(encoder.encode(btoa(String.fromCharCode(...buffer.subarray(at, at + (3 << 12))))));
  return concatenate([...pieces, encoder.encode('"}]}\n')]);
}
