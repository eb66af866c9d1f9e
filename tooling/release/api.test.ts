// Each library's public names stand in its api.txt. After a change that is meant, run `npm run generate`.
import { publint } from 'publint';
import ts from 'typescript';
import { ROOT } from '#testing';
import { expect, test } from 'vitest';
import { LIBRARIES, PUBLISHED } from './workspace';

const entriesOf = ({ name, folder, exports }) =>
  Object.entries(exports).map(([path, { types }]) => [name + path.slice(1), ROOT + folder + types.slice(1)]);

const program = ts.createProgram(
  LIBRARIES.flatMap(entriesOf).map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'], typeRoots: [`${ROOT}node_modules/@types`] },
);
const [checker, printer] = [program.getTypeChecker(), ts.createPrinter({ removeComments: true })];
const targetOf = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

/** The exports, and then the package's own types that they mention without exporting them. */
function reportOf(library) {
  const entries = entriesOf(library).map(([name, file]) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    return [name, symbols.sort((a, b) => (a.name < b.name ? -1 : 1))];
  });
  const [seen, mentioned] = [new Set(entries.flatMap(([, symbols]) => symbols.map(targetOf))), []];
  const statementsOf = (symbol) =>
    (symbol.declarations ?? [])
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter((node) => node.parent && ts.isSourceFile(node.parent));
  function visit(node) {
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = found && targetOf(found);
    const own = symbol && statementsOf(symbol)[0]?.parent.fileName.startsWith(`${ROOT}${library.folder}/`);
    if (own && !seen.has(symbol)) {
      seen.add(symbol);
      mentioned.push(symbol);
    }
    ts.forEachChild(node, visit);
  }
  function print(symbol) {
    const statements = statementsOf(targetOf(symbol));
    statements.forEach(visit);
    const text = statements.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.parent)).join('\n');
    const alias = symbol.name === targetOf(symbol).name ? '' : `as ${symbol.name}: `;
    return alias + text.replace(/^(export )?(declare )?/gm, '').replace(/import\("[^"]*"\)\./g, '');
  }
  const sections = entries.map(([name, symbols]) => `# ${name}\n\n${symbols.map(print).join('\n')}\n`);
  const hidden = [];
  for (const symbol of mentioned) hidden.push(print(symbol));
  return [...sections, ...(hidden.length > 0 ? [`# Mentioned above\n\n${hidden.sort().join('\n')}\n`] : [])].join('\n');
}

test.each(LIBRARIES)('$name has the public names of its report', async (library) => {
  await expect(reportOf(library)).toMatchFileSnapshot(`${ROOT}${library.folder}/api.txt`);
});

test("the declarations resolve by Node's own rules", () => {
  const own = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('node_modules'));
  const faults = own.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(faults.map(({ file, messageText }) => `${file.fileName}: ${messageText.messageText ?? messageText}`)).toEqual(
    [],
  );
});

test.each(PUBLISHED)('$name has the shape of the others, and publint finds nothing', async (manifest) => {
  const { folder, exports, scripts } = manifest;
  expect(manifest).toMatchObject({ license: 'MIT', type: 'module', engines: PUBLISHED[0].engines });
  expect(scripts.prepack).toBe(PUBLISHED[0].scripts.prepack);
  if (exports)
    expect([manifest.files, manifest.sideEffects, scripts.types]).toEqual([
      PUBLISHED[0].files,
      false,
      PUBLISHED[0].scripts.types,
    ]);
  const { messages } = await publint({ pkgDir: ROOT + folder, pack: false, strict: true });
  expect(messages).toEqual([]);
});
