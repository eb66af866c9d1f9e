// AssemblyScript. Lists the circles and arcs of exposed spheres, in the rows that src/exposed-arcs.ts describes.
import { ballAt, writeNumber, writeVector } from '../../geometry/assembly/neighbours';
import { arcAt, arcCount, Circle, circleAt, circleCount } from './region';

const ROWS = 3;
const VECTORS_PER_ROW = 5;

/** The first row holds this count. Rows beyond the room are counted and not written. */
let listed: i32 = 0;

export function startListing(): void {
  listed = 0;
}

function list(slot: i32, circle: Circle, low: f64, high: f64, room: i32): void {
  writeNumber(ROWS, 0, ++listed);
  if (listed >= room) return;
  const at = VECTORS_PER_ROW * listed;
  writeVector(ROWS, at, ballAt(slot), ballAt(circle.slot), circle.g);
  writeVector(ROWS, at + 1, circle.x, circle.y, circle.z);
  writeVector(ROWS, at + 2, circle.ux, circle.uy, circle.uz);
  writeVector(ROWS, at + 3, circle.vx, circle.vy, circle.vz);
  writeVector(ROWS, at + 4, low, high, 0);
}

export function listRegion(slot: i32, room: i32): void {
  for (let k = 0; k < circleCount; k++) list(slot, circleAt(k), 0, 0, room);
  for (let k = 0; k < arcCount; k++) list(slot, arcAt(k).circle, arcAt(k).low, arcAt(k).high, room);
}
