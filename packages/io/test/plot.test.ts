import { assertClose } from '#testing';
import { expect, test } from 'vitest';
import { writeCcp4, writeOpenDx, writePlot } from '../src';

const axes = { x: { label: 'x', log: true }, y: { label: 'y' } };
const centres = (svg, key) =>
  [...svg.matchAll(new RegExp(`${key}="([\\d.]+)"`, 'g'))].map(([, value]) => Number(value));

test('equal ratios are equally far apart on a log axis, and equal steps on a linear one', () => {
  const svg = writePlot({ ...axes, series: [{ x: [0.03, 0.3, 3], y: [-1, 2, 5], errors: [0.5, 0, 1] }] });
  for (const [a, b, c] of [centres(svg, 'cx'), centres(svg, 'cy')]) assertClose(b - a, c - b, { absolute: 0.02 });
  expect(centres(svg, 'cy')[2]).toBeLessThan(centres(svg, 'cy')[0]);
});

test('text stays text, and one point makes a plot', () => {
  const svg = writePlot({ ...axes, title: '</title><script>\0', series: [{ label: 'a & "b"', x: [1], y: [0] }] });
  expect(svg).not.toMatch(/<script|NaN|& /);
  expect(svg).not.toContain('\0');
});

test('what cannot be drawn is refused', () => {
  expect(() => writePlot({ ...axes, series: [] })).toThrow(/nothing to show/);
  expect(() => writePlot({ ...axes, series: [{ x: [0], y: [1] }] })).toThrow(/log axis/);
  expect(() => writePlot({ ...axes, series: [{ x: [1], y: [NaN] }] })).toThrow(/not finite/);
  const uneven = {
    kind: 'map',
    unit: '',
    axes: [
      [0, 1, 3],
      [0, 1],
      [0, 1],
    ],
    values: new Float32Array(12),
  };
  expect(() => writeCcp4(uneven)).toThrow(/evenly spaced nodes along x/);
  expect(() => [...writeOpenDx(uneven)]).toThrow(/evenly spaced/);
});
