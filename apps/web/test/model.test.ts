import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colour } from '../src/engine/jobs/colours';
import { sortedRows } from '../src/model/residues';
import { commandLine, NO_SETTINGS, readLink, shellWords, writeLink } from '../src/model/settings';

const text = fc.string({ unit: 'grapheme', minLength: 1 });

test('any settings survive a link', () => {
  const fields = fc.dictionary(text, text, { noNullPrototype: true });
  const names = fc.array(fc.stringMatching(/^[a-zA-Z-]+$/));
  const settings = fc.record({
    solute: fields,
    medium: fields,
    options: fields,
    quantities: names,
    methods: names,
    points: text,
  });
  fc.assert(
    fc.property(settings, (given) => {
      expect(readLink(new URL(`http://localhost/#${writeLink({ settings: given })}`).hash).settings).toEqual(given);
    }),
    { seed: 1 },
  );
});

test('a shell gives back any words as they were', () => {
  const words = ['', '~', '$(id)', '`id`', 'a\nb', "'", '*', '#', ...fc.sample(fc.string(), { seed: 1, numRuns: 300 })];
  const printed = execFileSync('/bin/sh', ['-c', `printf '%s\\0' ${shellWords(words)}`], { encoding: 'utf8' });
  expect(printed.split('\0').slice(0, -1)).toEqual(words);
});

test('fields that are true or false become flags without values', () => {
  const settings = { ...NO_SETTINGS, solute: { hetero: 'true', optimize: 'false', forceField: 'parse' } };
  expect(commandLine('a b.pdb', settings, ['hetero', 'optimize'])).toBe(
    "solvkit compare 'a b.pdb' --hetero --no-optimize --force-field parse",
  );
});

test('rows without a value sort last, both ways', () => {
  const table = [{ name: 'mean', title: '', values: [2, NaN, -1, 5] }];
  expect([false, true].map((descending) => sortedRows(table, 'mean', descending))).toEqual([
    [2, 0, 3, 1],
    [3, 0, 2, 1],
  ]);
});

test.each(['potential', 'exposure', 'difference'])("a vertex has the legend's colour for its %s", (palette) => {
  const least = palette === 'exposure' ? 0 : -4;
  const values = Float64Array.of(least, (least + 4) / 2, 4, 400);
  const { colours, legend } = colour({ palette, title: '', unit: '', values }, 4);
  expect([legend.least, legend.most]).toEqual([least, 4]);
  expect([0, 1, 2, 3].map((v) => `rgb(${colours.subarray(3 * v, 3 * v + 3).join(' ')})`)).toEqual(
    [0, 2, 4, 4].map((stop) => legend.stops[stop]),
  );
});
