/** Marks the atoms whose centre is at most `distance` Å from that of one in `from`. Empty space costs nothing. */
export function within(positions: Float64Array, from: Uint8Array, distance: number): Uint8Array {
  const size = Math.max(distance, 1);
  const members = from.reduce((sum, flag) => sum + flag, 0);
  const mask = 2 ** Math.ceil(Math.log2(2 * members + 2)) - 1;
  const cell = (atom: number, axis: number) => Math.floor(positions[3 * atom + axis] / size);
  const slot = (i: number, j: number, k: number) =>
    (Math.imul(i, 73856093) + Math.imul(j, 19349663) + Math.imul(k, 83492791)) & mask;
  const [heads, next] = [new Int32Array(mask + 1).fill(-1), new Int32Array(from.length)];
  from.forEach((flag, atom) => {
    if (!flag) return;
    const own = slot(cell(atom, 0), cell(atom, 1), cell(atom, 2));
    next[atom] = heads[own];
    heads[own] = atom;
  });
  const near = (a: number, b: number) =>
    (positions[3 * a] - positions[3 * b]) ** 2 +
      (positions[3 * a + 1] - positions[3 * b + 1]) ** 2 +
      (positions[3 * a + 2] - positions[3 * b + 2]) ** 2 <=
    distance ** 2;
  // Atoms follow their neighbours in a file, so what was near the last is likely near the next.
  let witness = from.indexOf(1);
  return from.map((flag, atom) => {
    if (flag || witness < 0) return flag;
    if (near(atom, witness)) return 1;
    const [i, j, k] = [cell(atom, 0), cell(atom, 1), cell(atom, 2)];
    for (let n = 0; n < 27; n++) {
      let other = heads[slot(i + (n % 3) - 1, j + (Math.floor(n / 3) % 3) - 1, k + Math.floor(n / 9) - 1)];
      while (other >= 0 && !near(atom, other)) other = next[other];
      if (other < 0) continue;
      witness = other;
      return 1;
    }
    return 0;
  });
}
