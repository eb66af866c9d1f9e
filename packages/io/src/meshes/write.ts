import { TextWriter } from '../text-writer';
import { faceNormal, normalsOf } from './mesh';
import type { MeshData, MeshExtras } from './mesh';

/** Binary PLY, with positions in double precision. Atoms, colours and values are properties of the vertices. */
export function writePly(mesh: MeshData, { colours, values }: MeshExtras = {}): Uint8Array {
  const { positions, triangles, atoms } = mesh;
  const normals = normalsOf(mesh);
  const count = positions.length / 3;
  const properties = (type: string, names: string) => names.split(' ').map((name) => `property ${type} ${name}`);
  const name = values?.name.replace(/\W/g, '_');
  const lines = [
    'ply',
    'format binary_little_endian 1.0',
    `comment solvkit mesh, format version 1; lengths in angstroms${values ? `; ${name} in ${values.unit.replace(/[^ -~]/g, '?')}` : ''}`,
    `element vertex ${count}`,
    ...properties('double', 'x y z'),
    ...properties('float', 'nx ny nz'),
    ...(colours ? properties('uchar', 'red green blue') : []),
    ...(atoms ? properties('int', 'atom') : []),
    ...(name ? properties('float', name) : []),
    `element face ${triangles.length / 3}`,
    'property list uchar int vertex_indices',
    'end_header\n',
  ];
  const header = new TextEncoder().encode(lines.join('\n'));
  const perVertex = 36 + (colours ? 3 : 0) + (atoms ? 4 : 0) + (values ? 4 : 0);
  const bytes = new Uint8Array(header.length + perVertex * count + (13 * triangles.length) / 3);
  const view = new DataView(bytes.buffer);
  bytes.set(header);
  let at = header.length;
  for (let vertex = 0; vertex < count; vertex++) {
    for (let k = 0; k < 3; k++, at += 8) view.setFloat64(at, positions[3 * vertex + k], true);
    for (let k = 0; k < 3; k++, at += 4) view.setFloat32(at, normals[3 * vertex + k], true);
    for (let k = 0; colours && k < 3; k++) bytes[at++] = colours[3 * vertex + k];
    if (atoms) view.setInt32((at += 4) - 4, atoms[vertex], true);
    if (values) view.setFloat32((at += 4) - 4, values.data[vertex], true);
  }
  for (let corner = 0; corner < triangles.length; corner++, at += 4) {
    if (corner % 3 === 0) bytes[at++] = 3;
    view.setInt32(at, triangles[corner], true);
  }
  return bytes;
}

/** Wavefront OBJ with normals. Colours follow the positions, as MeshLab and Blender read them. */
export function writeObj(mesh: MeshData, { colours }: MeshExtras = {}): Uint8Array {
  const { positions, triangles } = mesh;
  const normals = normalsOf(mesh);
  const out = new TextWriter(25 * positions.length + 16 * triangles.length).text(
    '# solvkit mesh; lengths in angstroms',
  );
  for (let at = 0; at < positions.length; at += 3) {
    out.text('\nv');
    for (let k = 0; k < 3; k++) out.text(' ').fixed(positions[at + k], 6);
    for (let k = 0; colours && k < 3; k++) out.text(' ').fixed(colours[at + k] / 255, 3);
  }
  normals.forEach((value, at) => out.text(at % 3 === 0 ? '\nvn ' : ' ').fixed(value, 6));
  triangles.forEach((vertex, at) =>
    out
      .text(at % 3 === 0 ? '\nf ' : ' ')
      .fixed(vertex + 1, 0)
      .text('//')
      .fixed(vertex + 1, 0),
  );
  return out.text('\n').bytes();
}

/** Binary STL, which has the triangles alone, in single precision. */
export function writeStl({ positions, triangles }: MeshData): Uint8Array {
  const bytes = new Uint8Array(84 + (50 * triangles.length) / 3);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('solvkit mesh; lengths in angstroms'));
  view.setUint32(80, triangles.length / 3, true);
  for (let corner = 0, at = 84; corner < triangles.length; corner += 3, at += 50) {
    const normal = faceNormal(positions, triangles, corner);
    const length = Math.hypot(...normal) || 1;
    for (let k = 0; k < 3; k++) view.setFloat32(at + 4 * k, normal[k] / length, true);
    for (let k = 0; k < 9; k++)
      view.setFloat32(at + 12 + 4 * k, positions[3 * triangles[corner + Math.floor(k / 3)] + (k % 3)], true);
  }
  return bytes;
}

/**
 * MSMS's `.vert` and `.face` files, which count from 1. The columns for the number and type of MSMS's analytic faces
 * hold 0, since these triangles cross from patch to patch.
 */
export function writeMsms(
  mesh: MeshData,
  about: { readonly spheres: number; readonly density: number; readonly probe: number },
): { vert: Uint8Array; face: Uint8Array } {
  const { positions, triangles, atoms } = mesh;
  const normals = normalsOf(mesh);
  const start = (what: string, column: string, count: number) =>
    new TextWriter(80 * count)
      .text(`# MSMS solvent excluded surface ${what}, written by solvkit\n#${column} #sphere density probe_r\n`)
      .text(
        `${String(count).padStart(7)} ${String(about.spheres).padStart(7)} ${about.density.toFixed(2).padStart(5)} ${about.probe.toFixed(2).padStart(5)}\n`,
      );
  const vert = start('vertices', 'vertex', positions.length / 3);
  for (let at = 0; at < positions.length; at += 3) {
    for (let k = 0; k < 6; k++) vert.fixed(k < 3 ? positions[at + k] : normals[at + k - 3], 3, 9).text(' ');
    vert
      .text('      0 ')
      .fixed(atoms ? atoms[at / 3] + 1 : 0, 0, 7)
      .text('  0\n');
  }
  const face = start('faces', 'faces ', triangles.length / 3);
  triangles.forEach((vertex, at) => face.fixed(vertex + 1, 0, 6).text(at % 3 === 2 ? '  0      0\n' : ' '));
  return { vert: vert.bytes(), face: face.bytes() };
}
