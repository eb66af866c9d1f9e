// A nitrogen at (1, 2, 3) and a carbon at (4, -5, 6.5), in every text format.
import { atom, toCif, toPdb } from './fixtures';

const ATOMS = [atom({ name: 'N', x: 1, y: 2, z: 3 }), atom({ x: 4, y: -5, z: 6.5 })];

export const SAMPLES = {
  pdb: toPdb(ATOMS),
  mmcif: toCif(ATOMS),
  pqr: 'ATOM\t1\tN\tNGLY\tA\t1\t1.0\t2.0\t3.0\t-0.5\t1.8\nHETATM10000  CA  GLY A1000A   4.000-5.000   6.500  0.5000 0.0000\n',
  xyzr: '1 2 3 1.5\n4 -5 6.5 2\n',
  csv: '\uFEFF"X (Å)";Y;Z;Radius\r\n1;2;3;1,5\r\n4;-5;6,5;2\r\n',
  gro: 'title\n 2\n    1GLY      N    1   0.100   0.200   0.300\n    1GLY     CA    2   0.400  -0.500   0.650\n 5 5 5\n',
  xyz: '2\n\nN 1 2 3\n6 4 -5 6.5\n',
  mol2: '@<TRIPOS>MOLECULE\nx\n2 1\nSMALL\nUSER_CHARGES\n@<TRIPOS>ATOM\n1 N1 1 2 3 N.3 1 LIG1 -0.25\n2 CA 4 -5 6.5 ca 1 LIG1 0.25\n',
  sdf: 'x\n\n\n  2  0  0  0  0  0  0  0  0  0999 V2000\n    1.0000    2.0000    3.0000 N   0\n    4.0000   -5.0000    6.5000 C   0\nM  END\n$$$$\n',
};

export async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}
