// AssemblyScript. The unit ball within its power cell, by one walk round each face. src/cell-integrals.ts is its
// plain twin, and explains the formulas; the weights are here alone.
import { ballAt, rowAt, weightOf, writeNumber, writeVector } from '../../geometry/assembly/neighbours';
import { ANGLE_SUM_BYTES, AngleSum } from './angle-sum';
import { Plane, planeAt } from './cell';
import { FIRST_PLANE, HALF, isCube, liveVertex, size, Vertex } from './polyhedron';

/** The workspace's inputs, and its outputs. */
const AREA_WEIGHTS = 0;
const VOLUME_WEIGHTS = 1;
const AREAS = 0;
const VOLUMES = 1;
const AREA_GRADIENT = 2;
const VOLUME_GRADIENT = 3;

@unmanaged
class Vector {
  x: f64;
  y: f64;
  z: f64;

  @inline clear(): void {
    this.x = this.y = this.z = 0;
  }

  @inline add(scale: f64, x: f64, y: f64, z: f64): void {
    this.x += scale * x;
    this.y += scale * y;
    this.z += scale * z;
  }
}

/** Half the solid angle of the face's part outside the ball, and the angle of its arcs. */
let shadow = changetype<AngleSum>(0);
let sweep = changetype<AngleSum>(0);
/** Of the face's part inside the ball: the sum of its chords, and six times the first moment of their fan. */
let chords = changetype<Vector>(0);
let moment = changetype<Vector>(0);
let areaGradient = changetype<Vector>(0);
let volumeGradient = changetype<Vector>(0);
let area: f64 = 0;
let volume: f64 = 0;
let meetsBall = false;
let hasArcs = false;

/** Takes its share of the scratch space, and returns the address after it. */
export function claimSums(address: usize): usize {
  shadow = changetype<AngleSum>(address);
  sweep = changetype<AngleSum>(address + ANGLE_SUM_BYTES);
  const vectors = address + 2 * ANGLE_SUM_BYTES;
  chords = changetype<Vector>(vectors);
  moment = changetype<Vector>(vectors + 24);
  areaGradient = changetype<Vector>(vectors + 48);
  volumeGradient = changetype<Vector>(vectors + 72);
  return vectors + 96;
}

export function writeCubePlanes(): void {
  for (let label = 0; label < FIRST_PLANE; label++) {
    const plane = planeAt(label);
    const sign: f64 = label & 1 ? 1 : -1;
    plane.x = label >> 1 === 0 ? sign : 0;
    plane.y = label >> 1 === 1 ? sign : 0;
    plane.z = label >> 1 === 2 ? sign : 0;
    plane.offset = HALF;
  }
}

// @inline
function addOutside(n: Plane, ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64): void {
  const height = abs(n.offset);
  const cross = n.x * (ay * bz - az * by) + n.y * (az * bx - ax * bz) + n.z * (ax * by - ay * bx);
  const dot = ax * bx + ay * by + az * bz;
  const a = Math.sqrt(ax * ax + ay * ay + az * az);
  const b = Math.sqrt(bx * bx + by * by + bz * bz);
  shadow.add(cross, a * b + dot + height * (a + b));
  if (height < 1) sweep.add(cross, dot - height * height);
}

function walkFace(ball: i32, start: Vertex, firstEdge: i32): void {
  const label = start.face(firstEdge);
  const n = planeAt(label);
  shadow.clear();
  sweep.clear();
  chords.clear();
  moment.clear();
  let fan: f64 = 0;
  let hasChords = false;
  let vertex = start;
  let edge = firstEdge;
  do {
    vertex.walked |= 1 << edge;
    const ax = vertex.x;
    const ay = vertex.y;
    const az = vertex.z;
    vertex = vertex.link(edge);
    edge = vertex.edgeAlong(label);
    const dx = vertex.x - ax;
    const dy = vertex.y - ay;
    const dz = vertex.z - az;
    const length2 = dx * dx + dy * dy + dz * dz;
    const along = ax * dx + ay * dy + az * dz;
    const power = ax * ax + ay * ay + az * az - 1;
    let enter: f64 = 0;
    let leave: f64 = 1;
    if (power > 0 || power + 2 * along + length2 > 0) {
      const discriminant = along * along - length2 * power;
      const root = discriminant > 0 ? Math.sqrt(discriminant) : 0;
      enter = root > 0 ? max(0, (-along - root) / length2) : 1;
      leave = root > 0 ? min(1, (-along + root) / length2) : 0;
      if (enter >= leave) {
        addOutside(n, ax, ay, az, ax + dx, ay + dy, az + dz);
        continue;
      }
      if (enter > 0) addOutside(n, ax, ay, az, ax + enter * dx, ay + enter * dy, az + enter * dz);
      if (leave < 1) addOutside(n, ax + leave * dx, ay + leave * dy, az + leave * dz, ax + dx, ay + dy, az + dz);
    }
    hasChords = true;
    const share = leave - enter;
    const swept = share * (n.x * (ay * dz - az * dy) + n.y * (az * dx - ax * dz) + n.z * (ax * dy - ay * dx));
    const ends = enter + leave;
    fan += swept;
    chords.add(share, dx, dy, dz);
    moment.add(swept, 2 * ax + ends * dx, 2 * ay + ends * dy, 2 * az + ends * dz);
  } while (vertex !== start);

  let angle = sweep.total();
  if (!hasChords) angle = angle > Math.PI ? 2 * Math.PI : 0;
  area += (n.offset < 0 ? -1 : 1) * (2 * shadow.total() - angle * (1 - abs(n.offset)));
  if (hasChords || angle !== 0) addFace(ball, n, fan, angle);
}

/** Adds a face that meets the ball to the volume and the gradients. */
function addFace(ball: i32, n: Plane, fan: f64, angle: f64): void {
  const offset = n.offset;
  const neighbour = ballAt(n.slot);
  const radius2 = 1 - offset * offset;
  const faceArea = 0.5 * (fan + radius2 * angle);
  meetsBall = true;
  if (angle > 0) hasArcs = true;
  volume += (offset * faceArea) / 3;
  // The integral of the arcs' outward normal.
  const outX = n.y * chords.z - n.z * chords.y;
  const outY = n.z * chords.x - n.x * chords.z;
  const outZ = n.x * chords.y - n.y * chords.x;

  const weight = weightOf(VOLUME_WEIGHTS, ball);
  volumeGradient.add(-weight * faceArea, n.x, n.y, n.z);
  // When the ball moves by δ, a point x of the face moves by x·δ/d, which passes volume from one weight to the other.
  const step = (weight - weightOf(VOLUME_WEIGHTS, neighbour)) / n.distance;
  if (step !== 0) {
    volumeGradient.add(step / 6, moment.x, moment.y, moment.z);
    volumeGradient.add(step * offset * (faceArea - fan / 3), n.x, n.y, n.z);
    volumeGradient.add((step * radius2) / 3, outX, outY, outZ);
  }
  if (angle === 0) return;
  const own = weightOf(AREA_WEIGHTS, ball);
  const turn = (own - weightOf(AREA_WEIGHTS, neighbour) * n.radius) / n.distance;
  areaGradient.add(turn, outX, outY, outZ);
  areaGradient.add(angle * (turn * offset - own), n.x, n.y, n.z);
}

/** Writes a ball's measures, from the cell as it was last built or, if it has none, as zeros. */
export function integrate(slot: i32, hasCell: bool): void {
  const ball = ballAt(slot);
  area = volume = 0;
  meetsBall = hasArcs = false;
  areaGradient.clear();
  volumeGradient.clear();
  if (hasCell && isCube()) area = 4 * Math.PI;
  else if (hasCell) {
    for (let index = 0; index < size; index++) {
      const vertex = liveVertex(index);
      while (vertex.walked !== 7) walkFace(ball, vertex, ctz(~vertex.walked));
    }
  }
  if (!hasArcs) area = area > 2 * Math.PI ? 4 * Math.PI : 0;
  area = max(0, area);
  const r = rowAt(slot).radius;
  writeNumber(AREAS, ball, r * r * area);
  writeNumber(VOLUMES, ball, meetsBall || area > 0 ? r * r * r * max(0, volume + area / 3) : 0);
  writeVector(AREA_GRADIENT, ball, r * areaGradient.x, r * areaGradient.y, r * areaGradient.z);
  writeVector(VOLUME_GRADIENT, ball, r * r * volumeGradient.x, r * r * volumeGradient.y, r * r * volumeGradient.z);
}
