/** Half the side of the square, one unit from the centre, whose clipped part stands for a cone. */
const WIDE = 1e7;

/** The unit ball, cut by planes through its centre or beyond it. */
export class ClippedBall {
  /** What `measure` found: the sphere's area and the ball's volume that remain. */
  area = 0;
  volume = 0;
  /** The unit normal and the offset of each plane; the part where n·x ≤ offset is kept. */
  readonly planes: number[] = [];
  #polygon = new Float64Array(64);
  #spare = new Float64Array(64);
  #size = 0;
  #faceArea = 0;
  #solidAngle = 0;

  add(x: number, y: number, z: number, offset: number): void {
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length > 0) this.planes.push(x / length, y / length, z / length, offset);
  }

  /**
   * The cone of the planes through the centre, less what the other planes' faces hide from there.
   *
   * @param cone how many planes, from the first, bound a cone that is narrower than a half-space
   */
  measure(cone: number): void {
    const { planes } = this;
    let [x, y, z] = [0, 0, 0];
    for (let at = 0; at < 4 * cone; at += 4) {
      x -= planes[at];
      y -= planes[at + 1];
      z -= planes[at + 2];
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    this.area = this.volume = 0;
    if (length < 1e-7) return;
    this.#clipFace(x / length, y / length, z / length, 1, -1);
    this.#integrate(1, Infinity);
    let area = this.#solidAngle;
    let pyramids = 0;
    for (let at = 0; at < planes.length; at += 4) {
      const offset = planes[at + 3];
      if (offset === 0) continue;
      this.#clipFace(planes[at], planes[at + 1], planes[at + 2], offset, at);
      this.#integrate(offset, 1 - offset * offset);
      area -= this.#solidAngle;
      pyramids += offset * this.#faceArea;
    }
    this.area = Math.max(0, area);
    this.volume = (this.area + pyramids) / 3;
  }

  /** The face in a plane, in coordinates about its foot. With `own` negative, only the planes through the centre cut. */
  #clipFace(nx: number, ny: number, nz: number, offset: number, own: number): void {
    const { planes } = this;
    if (this.#polygon.length < planes.length + 16)
      [this.#polygon, this.#spare] = [0, 1].map(() => new Float64Array(2 * planes.length + 32));
    const sign = nz < 0 ? -1 : 1;
    const scale = -1 / (sign + nz);
    const skew = nx * ny * scale;
    const half = own < 0 ? WIDE : 1;
    for (let corner = 0; corner < 4; corner++) {
      this.#polygon[2 * corner] = corner === 1 || corner === 2 ? half : -half;
      this.#polygon[2 * corner + 1] = corner < 2 ? -half : half;
    }
    this.#size = 4;
    for (let at = 0; at < planes.length && this.#size > 0; at += 4) {
      if (at === own || (own < 0 && planes[at + 3] > 0)) continue;
      const x = planes[at];
      const y = planes[at + 1];
      const z = planes[at + 2];
      this.#cut(
        x * (1 + sign * nx * nx * scale) + sign * (y * skew - z * nx),
        x * skew + y * (sign + ny * ny * scale) - z * ny,
        planes[at + 3] - offset * (x * nx + y * ny + z * nz),
      );
    }
  }

  /** Keeps the polygon's part where a·u + b·v ≤ c. */
  #cut(a: number, b: number, c: number): void {
    const from = this.#polygon;
    const to = this.#spare;
    let made = 0;
    for (let i = 0, last = 2 * this.#size - 2; i < 2 * this.#size; last = i, i += 2) {
      const before = a * from[last] + b * from[last + 1] - c;
      const height = a * from[i] + b * from[i + 1] - c;
      if (before > 0 !== height > 0 && made + 4 <= to.length) {
        to[made++] = (from[last] * height - from[i] * before) / (height - before);
        to[made++] = (from[last + 1] * height - from[i + 1] * before) / (height - before);
      }
      if (height > 0 || made + 2 > to.length) continue;
      to[made++] = from[i];
      to[made++] = from[i + 1];
    }
    this.#polygon = to;
    this.#spare = from;
    this.#size = made / 2;
  }

  /** The area and the solid angle of the polygon's part within a disc about its foot, edge by edge. */
  #integrate(height: number, radius2: number): void {
    const p = this.#polygon;
    this.#faceArea = this.#solidAngle = 0;
    for (let i = 0, last = 2 * this.#size - 2; i < 2 * this.#size; last = i, i += 2) {
      const x = p[last];
      const y = p[last + 1];
      const dx = p[i] - x;
      const dy = p[i + 1] - y;
      const length2 = dx * dx + dy * dy;
      if (length2 === 0) continue;
      const along = x * dx + y * dy;
      const root = Math.sqrt(Math.max(0, along * along - length2 * (x * x + y * y - radius2)));
      const enter = Math.min(1, Math.max(0, (-along - root) / length2));
      const leave = Math.min(1, Math.max(0, (-along + root) / length2));
      if (enter > 0) this.#addSector(x, y, x + enter * dx, y + enter * dy, height);
      if (leave > enter) this.#addTriangle(x + enter * dx, y + enter * dy, x + leave * dx, y + leave * dy, height);
      if (leave < 1) this.#addSector(x + leave * dx, y + leave * dy, x + dx, y + dy, height);
    }
  }

  #addSector(ax: number, ay: number, bx: number, by: number, height: number): void {
    const angle = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
    this.#faceArea += (angle * (1 - height * height)) / 2;
    this.#solidAngle += angle * (1 - height);
  }

  #addTriangle(ax: number, ay: number, bx: number, by: number, height: number): void {
    const cross = ax * by - ay * bx;
    const a = Math.sqrt(ax * ax + ay * ay + height * height);
    const b = Math.sqrt(bx * bx + by * by + height * height);
    this.#faceArea += cross / 2;
    this.#solidAngle += 2 * Math.atan2(cross, a * b + ax * bx + ay * by + height * (height + a + b));
  }
}
