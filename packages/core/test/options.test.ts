import { expect, test } from 'vitest';
import { resolveOptions } from '../src';

const SPECS = {
  terms: { type: 'integer', default: 10, min: 1, help: '' },
  order: { type: 'choice', choices: ['4', '6'], help: '' },
  smooth: { type: 'boolean', default: false, help: '' },
};

test('defaults are filled in, and text stands for what it spells', () => {
  expect(resolveOptions(SPECS, {}, 'm')).toEqual({ terms: 10, smooth: false });
  expect(resolveOptions(SPECS, { terms: '1e2', order: 6, smooth: 'true' }, 'm')).toEqual({
    terms: 100,
    order: '6',
    smooth: true,
  });
});

test.each(['', ' ', '0x10', '1,5', 'Infinity', NaN, 2.5, 0, true, null])('%j is no count of terms', (terms) => {
  expect(() => resolveOptions(SPECS, { terms }, 'm')).toThrow('m.terms must be a whole number of at least 1');
});

test('an unknown name gets the nearest known one, or else the list', () => {
  expect(() => resolveOptions(SPECS, { term: 1 }, 'm')).toThrow('did you mean terms?');
  expect(() => resolveOptions(SPECS, { constructor: 1 }, 'm')).toThrow('choose from terms, order, smooth');
});
