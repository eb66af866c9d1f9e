// AssemblyScript. The three passes that src/workspace.ts describes. Each item writes only what it owns.
import {
  blockAt,
  cellAt,
  CHILDREN,
  column,
  degreeAt,
  END_ENTRY,
  END_SOURCE,
  entryAt,
  FIRST_CHILD,
  FIRST_ENTRY,
  FIRST_SOURCE,
  LOCAL,
  matrixAt,
  MULTIPOLE,
  PARENT,
  ROTATION,
  SHIFT_DOWN,
  SHIFT_UP,
  targetAt,
  topOrder,
  word,
} from './memory';
import { addPairs } from './near';
import { evaluate, expand } from './points';
import { translate } from './translate';

export { thread } from './memory';

// The kinds of entry, as in src/interactions.ts.
const PAIRS: u8 = 0;
const MULTIPOLE_TO_LOCAL: u8 = 1;
const MULTIPOLE_TO_TARGETS: u8 = 2;
const SOURCES_TO_LOCAL: u8 = 3;

export function gather(begin: i32, end: i32, first: i32, dipoles: bool): void {
  const order = topOrder();
  for (let index = first + begin; index < first + end; index++) {
    const cell = cellAt(index);
    const out = word(cell + MULTIPOLE);
    if (!out) continue;
    memory.fill(out, 0, degreeAt(order + 1));
    const children = word(cell + CHILDREN);
    if (!children) expand(out, cell, word(cell + FIRST_SOURCE), word(cell + END_SOURCE), order, false, dipoles);
    for (let k: usize = 0; k < children; k++) {
      const child = cellAt(word(cell + FIRST_CHILD) + k);
      const from = word(child + MULTIPOLE);
      if (from)
        translate(out, from, cell, child, matrixAt(word(child + ROTATION)), matrixAt(word(child + SHIFT_UP)), order);
    }
  }
}

export function spread(begin: i32, end: i32, first: i32, dipoles: bool): void {
  for (let index = first + begin; index < first + end; index++) {
    const cell = cellAt(index);
    const out = word(cell + LOCAL);
    if (!out) continue;
    memory.fill(out, 0, degreeAt(topOrder() + 1));
    const parent = cellAt(word(cell + PARENT));
    if (index > 0 && word(parent + LOCAL)) {
      const rotation = matrixAt(word(cell + ROTATION));
      translate(out, word(parent + LOCAL), parent, cell, rotation, matrixAt(word(cell + SHIFT_DOWN)), topOrder());
    }
    for (let entry = entryAt(word(cell + FIRST_ENTRY)); entry < entryAt(word(cell + END_ENTRY)); entry += 16) {
      const kind = load<u8>(entry);
      const order = <i32>load<u8>(entry, 1);
      if (kind === MULTIPOLE_TO_LOCAL) {
        const source = cellAt(word(entry + 4));
        translate(
          out,
          word(source + MULTIPOLE),
          source,
          cell,
          matrixAt(word(entry + 8)),
          matrixAt(word(entry + 12)),
          order,
        );
      } else if (kind === SOURCES_TO_LOCAL) {
        expand(out, cell, word(entry + 4), word(entry + 8), order, true, dipoles);
      }
    }
  }
}

export function collect(begin: i32, end: i32, first: i32, dipoles: bool, fields: bool): void {
  for (let index = first + begin; index < first + end; index++) {
    let cell = cellAt(word(blockAt(index)));
    const from = word(blockAt(index) + 4);
    const to = word(blockAt(index) + 8);
    for (let k: usize = 3; k < 7; k++) memory.fill(targetAt(from) + k * column(), 0, 8 * (to - from));
    if (word(cell + LOCAL)) evaluate(word(cell + LOCAL), cell, from, to, topOrder(), false, fields);
    for (; ; cell = cellAt(word(cell + PARENT))) {
      for (let entry = entryAt(word(cell + FIRST_ENTRY)); entry < entryAt(word(cell + END_ENTRY)); entry += 16) {
        const kind = load<u8>(entry);
        if (kind === PAIRS) {
          addPairs(from, to, word(entry + 4), word(entry + 8), dipoles, fields);
        } else if (kind === MULTIPOLE_TO_TARGETS) {
          const source = cellAt(word(entry + 4));
          evaluate(word(source + MULTIPOLE), source, from, to, load<u8>(entry, 1), true, fields);
        }
      }
      if (cell === cellAt(0)) break;
    }
  }
}
