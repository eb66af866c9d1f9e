import { gzipSync } from 'node:zlib';
import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { readMesh, readMsms, writeGlb, writeGltf, writeMsms, writeObj, writePly, writeStl } from '../src';

const positions = Float64Array.of(1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1).map((x) => (x * Math.PI) / 3);
const mesh = {
  positions,
  normals: positions.map((x) => Math.sign(x) / Math.sqrt(3)),
  triangles: Uint32Array.of(0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2),
  atoms: Int32Array.of(0, 0, 1, 7),
};
const extras = {
  colours: new Uint8Array(12).fill(128),
  values: { name: 'potential', unit: 'kT/e', data: Float64Array.of(1, 2, 3, 4) },
};
const bytes = (text) => new TextEncoder().encode(text);
const ABOUT = { spheres: 8, density: 1, probe: 1.4 };

test('PLY, OBJ and MSMS files come back, to their precision', async () => {
  const { vert, face } = writeMsms(mesh, ABOUT);
  const [ply, obj, msms] = await Promise.all([
    readMesh(gzipSync(writePly(mesh, extras))),
    readMesh(writeObj(mesh, extras)),
    readMsms(vert, face),
  ]);
  for (const [read, absolute] of [
    [ply, 0],
    [obj, 5e-7],
    [msms, 5e-4],
  ]) {
    assertClose(read.positions, positions, { absolute });
    assertClose(read.normals, mesh.normals, { absolute: 1e-7 });
    expect(read.triangles).toEqual(mesh.triangles);
  }
  expect([ply.atoms, msms.atoms]).toEqual([mesh.atoms, mesh.atoms]);
});

test("STL's first facet has its corners and its outward normal", () => {
  const stl = writeStl(mesh);
  expect(stl.length).toBe(84 + 4 * 50);
  assertClose(
    new Float32Array(stl.slice(84, 132).buffer),
    [...[1, 1, -1].map((x) => x / Math.sqrt(3)), ...positions.slice(0, 9)],
    { absolute: 1e-7 },
  );
});

test('both kinds of glTF hold the same aligned buffer, with linear colours', () => {
  const glb = Buffer.from(writeGlb(mesh, extras));
  const size = glb.readUInt32LE(12);
  expect([glb.toString('latin1', 0, 4), glb.readUInt32LE(8), size % 4]).toEqual(['glTF', glb.length, 0]);
  const json = JSON.parse(new TextDecoder().decode(writeGltf(mesh, extras)));
  const buffer = Buffer.from(json.buffers[0].uri.split(',')[1], 'base64');
  expect(buffer).toEqual(glb.subarray(28 + size));
  const { POSITION, COLOR_0 } = json.meshes[0].primitives[0].attributes;
  const first = (accessor) => buffer.readFloatLE(json.bufferViews[json.accessors[accessor].bufferView].byteOffset);
  assertClose([first(POSITION), first(COLOR_0)], [Math.PI / 3, 0.21586], { absolute: 1e-5 });
});

const PLY =
  'ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar int vertex_index\nend_header\n';

test('text PLY and OBJ with quads, relative indices and any line ends give the same square', async () => {
  const texts = [
    `${PLY}0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3\n`,
    '# square\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nf -4/1 -3/1 \\\n3/1 4/1',
  ];
  for (const text of texts.flatMap((each) => [
    each,
    each.replaceAll('\n', '\r\n'),
    each.replaceAll('\n', '\r'),
    `\ufeff${each}`,
  ]))
    expect(await readMesh(bytes(text))).toEqual({
      positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0),
      triangles: Uint32Array.of(0, 1, 2, 0, 2, 3),
    });
});

test.for([
  ['', /no faces/],
  ['v 0 0 0\nv 1 nan 0', /line 2: "nan" is not a number/],
  ['v 0 0 0\nv 1 0 0\nf 1 2 3', /line 3: there is no vertex 3/],
  [`${PLY}0 0 0 1 0 0`, /vertex 2: the file ends too soon/],
  [PLY.replace('vertex 4', 'vertex 99999999999'), /ends too soon/],
  ['ply\nformat ascii 1.0\n', /no end_header/],
])('a bad mesh is refused, with the place: %#', async ([text, message]) => {
  await expect(readMesh(bytes(text))).rejects.toThrow(message);
});

test('files cut short are refused', async () => {
  await expect(readMesh(writePly(mesh).slice(0, -1))).rejects.toThrow(/face 3: the file ends too soon/);
  const { vert, face } = writeMsms(mesh, ABOUT);
  await expect(readMsms(vert, face.slice(0, -31))).rejects.toThrow(/3 rows, but its header says 4/);
});
