// docs/reference.md is made from the commands and the methods themselves. To bring it up to date: `npm run generate`.
import { describeOption } from '@solvkit/core';
import { createRegistry } from '@solvkit/registry';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '#testing';
import { expect, test } from 'vitest';
import { createProgram } from '../src/program';

const PATH = `${ROOT}docs/reference.md`;

const code = (text) => `\`${text}\``;
const table = (heads, rows) =>
  [heads, heads.map(() => '-'), ...rows]
    .map((row) => `| ${row.map((cell) => String(cell).replace(/[|*]|<(?![^`]*`)/g, '\\$&')).join(' | ')} |`)
    .join('\n');
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;

const rowOf = ({ flags, description, argChoices }) => [
  code(flags),
  description + (argChoices ? `: ${argChoices.join(' or ')}` : ''),
];

/** A flag that three commands have alike is described once. */
function commandSections(commands) {
  const flagsOf = (command) =>
    command.options.filter(
      ({ negate, long }) => !negate || !command.options.some((other) => other.long === long.replace('no-', '')),
    );
  const uses = (option) =>
    commands.filter((command) => command.options.some((own) => String(rowOf(own)) === String(rowOf(option))));
  const shared = new Map();
  const sections = commands.map((command) => {
    const [common, own] = [true, false].map((wanted) =>
      flagsOf(command).filter((option) => uses(option).length >= 3 === wanted),
    );
    for (const option of common) shared.set(String(rowOf(option)), option);
    const rows = [
      ...command.registeredArguments.map((each) => [code(each.name()), each.description]),
      ...own.map(rowOf),
    ];
    return [
      `### ${command.name()}`,
      sentence(command.description()),
      rows.length > 0 && table(['Argument or flag', 'Meaning'], rows),
      common.length > 0 && `[Shared flags](#shared-flags): ${common.map(({ long }) => code(long)).join(' ')}`,
    ];
  });
  return [
    ...sections.flat(),
    '### Shared flags',
    'A flag without a value is turned off by `--no-`, where that is needed.',
    table(['Flag', 'Meaning'], [...shared.values()].map(rowOf)),
  ];
}

function methodSection(registry, method) {
  const { id, summary, options, solutes, needsCharges, accuracy } = method;
  const rows = Object.entries(options).map(([name, spec]) => [
    code(name),
    describeOption(spec),
    spec.default ?? '',
    spec.help,
  ]);
  return [
    `### ${id}`,
    `${summary}. In ${code(method.package)}; ${accuracy}; takes ${solutes.map(code).join(' or ')}${needsCharges ? ', with charges' : ''}.`,
    rows.length > 0 && table(['Option', 'Values', 'Default', 'Meaning'], rows),
  ];
}

test('the reference describes every command, method and quantity as it is', async () => {
  const registry = createRegistry();
  const computing = (quantity) => registry.methods.filter((method) => registry.quantitiesOf(method).includes(quantity));
  const sources = [...new Set(registry.methods.flatMap((method) => method.sources))].sort();
  const idsOf = (methods) => methods.map(({ id }) => code(id)).join(' ');
  const page = [
    '# Reference',
    '`npm run generate` writes this page, from what `solvkit COMMAND --help` and `solvkit methods` print.',
    '## Commands',
    ...commandSections(createProgram().commands),
    '## Methods',
    'Set an option with `--option NAME=VALUE`.',
    ...registry.methods.flatMap((method) => methodSection(registry, method)),
    '## Quantities',
    table(
      ['Name', 'Meaning', 'Unit', 'For each', 'Methods'],
      registry.quantities.map((each) => [code(each.name), each.label, each.unit, each.per, idsOf(computing(each))]),
    ),
    '## Citations',
    'Please cite the papers of the methods that you use.',
    table(
      ['Paper', 'Methods'],
      sources.map((source) => [source, idsOf(registry.methods.filter((method) => method.sources.includes(source)))]),
    ),
  ];
  const text = await format(page.filter(Boolean).join('\n\n'), { ...(await resolveConfig(PATH)), filepath: PATH });
  await expect(text).toMatchFileSnapshot(PATH);
});
