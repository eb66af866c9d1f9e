import { expect, test } from 'vitest';
import { display, judgeAll, Registry } from '../src';

const result = (method, fields) => ({
  method,
  seconds: 1,
  quantities: { polarEnergy: { unit: 'kcal/mol', ...fields } },
});

test("a rough model shows its own error, and does not hide the others' close agreement", () => {
  const results = [
    result('rough', { value: -760.13, modelError: 380 }),
    result('mesh', { value: -549, uncertainty: 3.1 }),
    result('grid', { value: -548.2, uncertainty: 1 }),
  ];
  const [, ...rows] = display.comparisonRows(new Registry(), judgeAll(['polarEnergy'], results, []));
  expect(rows.map((row) => [row[3], row[1], row[5]])).toEqual([
    ['grid', '-548.2 ± 1.0', 'agree'],
    ['mesh', '-549.0 ± 3.1', '0.8 apart'],
    ['rough', '-760 ± 380 (model)', '210 apart'],
  ]);
});

test.each([0, 999, 1231, 55_197, 1e7, 1234.5678])('%d has the commas that English gives it', (count) => {
  expect(display.grouped(count)).toBe(count.toLocaleString('en', { maximumFractionDigits: 4 }));
});
