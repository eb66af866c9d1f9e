import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { folderWith } from '#testing';
import { expect, test } from 'vitest';
import { checkOutput, writeOutput } from '../src/output';

test('a write that fails half way leaves the old file, and nothing else', () => {
  const folder = folderWith({ out: 'old' });
  function* failing() {
    yield 'new';
    throw new Error('broke');
  }
  expect(() => writeOutput(`${folder}/out`, failing())).toThrow('broke');
  expect([readdirSync(folder), readFileSync(`${folder}/out`, 'utf8')]).toEqual([['out'], 'old']);
});

test('writing through a link keeps the link', () => {
  const folder = folderWith({ out: 'old' });
  symlinkSync('out', `${folder}/link`);
  writeOutput(`${folder}/link`, ['n', Buffer.from('ew')]);
  expect([lstatSync(`${folder}/link`).isSymbolicLink(), readFileSync(`${folder}/out`, 'utf8')]).toEqual([true, 'new']);
});

test('a missing folder, a folder and the input itself are refused', () => {
  const folder = folderWith({ in: '' });
  expect(() => checkOutput(`${folder}/absent/out`)).toThrow('its folder does not exist');
  expect(() => checkOutput(folder)).toThrow('it is a folder');
  expect(() => checkOutput(`${folder}/./in`, `${folder}/in`)).toThrow('it is the input');
});
