// A scene as Mol*'s shapes.
import { addSphere } from 'molstar/lib/mol-geo/geometry/mesh/builder/sphere.js';
import { MeshBuilder } from 'molstar/lib/mol-geo/geometry/mesh/mesh-builder.js';
import { Mesh } from 'molstar/lib/mol-geo/geometry/mesh/mesh.js';
import { Vec3 } from 'molstar/lib/mol-math/linear-algebra.js';
import { Shape } from 'molstar/lib/mol-model/shape.js';
import { Color } from 'molstar/lib/mol-util/color/index.js';
import { ValueCell } from 'molstar/lib/mol-util/value-cell.js';
import type { Scene } from '../src/model/scene';

const [POSITIVE, NEGATIVE] = [Color(0x1030c0), Color(0xc01010)];
/** A charge's radius, over that of the whole surface. */
const CHARGE_SIZE = 0.055;

const shapeOf = (name: string, mesh: Mesh, colour: (group: number) => Color) =>
  Shape.create(
    name,
    undefined,
    mesh,
    colour,
    () => 1,
    () => name,
  );

/** Each vertex is a group of its own, which is what Mol* colours, marks and picks. */
export function surfaceShape({ positions, normals, triangles, colours }: Scene): Shape<Mesh> {
  const count = positions.length / 3;
  const groups = new Float32Array(count).map((_, vertex) => vertex);
  const [vertices, directions] = [new Float32Array(positions), new Float32Array(normals)];
  const mesh = Mesh.create(vertices, triangles, directions, groups, count, triangles.length / 3);
  // Otherwise the numbers of a triangle's three corners are blended, and a click finds a vertex somewhere else.
  ValueCell.update(mesh.varyingGroup, true);
  return shapeOf('surface', mesh, (v) => Color.fromRgb(colours[3 * v], colours[3 * v + 1], colours[3 * v + 2]));
}

export function chargeShape({ charges: given }: Scene, extent: number): Shape<Mesh> {
  const { positions = [], charges = [] } = given ?? {};
  const builder = MeshBuilder.createState();
  const radius = (CHARGE_SIZE * extent) / Math.max(1, Math.cbrt(charges.length / 10));
  for (let i = 0; i < charges.length; i++) {
    builder.currentGroup = i;
    addSphere(builder, Vec3.fromArray(Vec3(), positions, 3 * i), radius, charges.length > 100 ? 0 : 3);
  }
  return shapeOf('charges', MeshBuilder.getMesh(builder), (i) => (charges[i] < 0 ? NEGATIVE : POSITIVE));
}
