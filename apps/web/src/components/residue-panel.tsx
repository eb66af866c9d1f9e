// The residues of the picture. Choosing one here marks it there, and the other way round.
import { useSignal } from '@preact/signals';
import { display } from '@solvkit/core';
import type { Column, Table } from '@solvkit/io';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { residueName, sortedRows } from '../model/residues';
import { selection, studies } from '../state/studies';

/** Only the rows in sight are in the document, so each has the same height, in pixels. */
const ROW_HEIGHT = 28;
const ROWS_DRAWN = 40;
const ROWS_ABOVE = 10;

const STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 8,
  PageUp: -8,
  Home: -Infinity,
  End: Infinity,
};

function cellOf({ name, unit, values }: Column, row: number): string {
  const value = Number(values[row]);
  if (Number.isNaN(value)) return '';
  return name === 'difference' ? display.brief(value) : value.toFixed(unit === '%' ? 0 : unit === 'Å²' ? 1 : 2);
}

function ResidueTable({ table }: { table: Table }) {
  const [sorting, top] = [useSignal<{ name?: string; descending: boolean }>({ descending: false }), useSignal(0)];
  const scroller = useRef<HTMLDivElement>(null);
  const { name: sortedBy, descending } = sorting.value;
  const rows = useMemo(() => sortedRows(table, sortedBy, descending), [table, sorting.value]);
  const columns = useMemo(
    () => table.filter(({ unit, values }) => unit && !Array.from<unknown>(values).every(Number.isNaN)),
    [table],
  );
  const place = rows.indexOf(selection.value?.row ?? -1);

  // Preparing may add or drop residues, and a row is then another residue's.
  useLayoutEffect(() => void (selection.value = undefined), [rows.length]);
  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box || place < 0) return;
    const room = box.clientHeight - (box.querySelector('thead')?.clientHeight ?? 0) - ROW_HEIGHT;
    const offset = ROW_HEIGHT * place;
    box.scrollTop = top.value = Math.min(offset, Math.max(offset - room, box.scrollTop));
  }, [selection.value]);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Escape') selection.value = undefined;
    if (!Object.hasOwn(STEPS, event.key)) return;
    event.preventDefault();
    selection.value = { row: rows[Math.max(0, Math.min(rows.length - 1, place + STEPS[event.key]))], from: 'table' };
  };
  const sortBy = (name?: string) => {
    sorting.value = { name, descending: name === sortedBy ? !descending : name !== undefined };
    scroller.current?.scrollTo(0, 0);
  };
  const header = (name: string | undefined, title: string, unit?: string) => (
    <th
      key={title}
      scope="col"
      class={unit && 'number'}
      aria-sort={name === sortedBy ? (descending ? 'descending' : 'ascending') : undefined}
    >
      <button type="button" onClick={() => sortBy(name)}>
        {title}
        <span class="aside">{unit ?? 'in sequence'}</span>
      </button>
    </th>
  );
  const first = Math.max(0, Math.min(rows.length - ROWS_DRAWN, Math.floor(top.value / ROW_HEIGHT) - ROWS_ABOVE));
  const drawn = rows.slice(first, first + ROWS_DRAWN);
  const gap = (count: number) => count > 0 && <tr aria-hidden="true" style={{ height: `${ROW_HEIGHT * count}px` }} />;
  return (
    <div class="scroller residues" ref={scroller} onScroll={(event) => (top.value = event.currentTarget.scrollTop)}>
      <table
        role="grid"
        tabIndex={0}
        aria-label="Residues. Arrow keys choose one, and the picture turns to it."
        aria-rowcount={rows.length + 1}
        aria-activedescendant={drawn.includes(rows[place]) ? `residue-${rows[place]}` : undefined}
        onKeyDown={onKeyDown}
      >
        <thead>
          <tr aria-rowindex={1}>
            {header(undefined, 'Residue')}
            {columns.map(({ name, title, unit }) => header(name, title, unit))}
          </tr>
        </thead>
        <tbody>
          {gap(first)}
          {drawn.map((row, k) => (
            <tr
              key={row}
              id={`residue-${row}`}
              aria-rowindex={first + k + 2}
              aria-selected={first + k === place}
              style={{ height: `${ROW_HEIGHT}px` }}
              onClick={() => (selection.value = first + k === place ? undefined : { row, from: 'table' })}
            >
              <th scope="row">{residueName(table, row)}</th>
              {columns.map((column) => (
                <td key={column.name} class="number">
                  {cellOf(column, row)}
                </td>
              ))}
            </tr>
          ))}
          {gap(rows.length - first - drawn.length)}
        </tbody>
      </table>
    </div>
  );
}

export function ResiduePanel() {
  const table = studies.picture.answer.value?.residues?.table;
  return table ? <ResidueTable table={table} /> : null;
}
