// The meaning of the atom_site table, which mmCIF and BinaryCIF share.
import { InputError } from '@solvkit/core';
import { elementGuesser, knownElement } from './elements';
import { HETATM, MODIFIED, Sites } from './sites';
import type { AtomRecords } from './sites';
import { AXES } from './text';
import type { Field } from './text';

/** A cursor over the table's rows. A column of -1, and a value of "." or "?", give empty text and NaN. */
export interface Rows {
  /** In lower case. */
  readonly columns: readonly string[];
  advance(): boolean;
  /** Makes `advance` give the current row again. */
  back(): void;
  text(column: number): string;
  number(column: number): number;
  /** Refuses a value that is missing or beyond the field's limits. */
  field(field: Field, column: number): number;
}

/** Which rows make the next model: those up to a change of number, or all with the first number or a given one. */
export type ModelChoice = 'next' | 'first' | number;

export function readAtomSite(rows: Rows, choice: ModelChoice, withSubchains: boolean): AtomRecords | undefined {
  const find = (...names: string[]) => names.map((name) => rows.columns.indexOf(name)).find((at) => at >= 0) ?? -1;
  const axes = AXES.map(({ name }) => {
    if (find(`cartn_${name}`) < 0) throw new InputError(`the atom_site table has no Cartn_${name} column`);
    return find(`cartn_${name}`);
  });
  const [authAtom, labelAtom, authResidue, labelResidue, authChain, labelChain, authNumber, labelNumber] = [
    'atom',
    'comp',
    'asym',
    'seq',
  ].flatMap((what) => [find(`auth_${what}_id`), find(`label_${what}_id`)]);
  const [group, symbol, modelNumber] = [find('group_pdb'), find('type_symbol'), find('pdbx_pdb_model_num')];
  const [insertionCode, location, occupancy] = [find('pdbx_pdb_ins_code'), find('label_alt_id'), find('occupancy')];
  // Without entities, writers number ligands too, and a place in the sequence says nothing.
  const numbersPolymersOnly = find('label_entity_id') >= 0 && authNumber >= 0;

  const guessElement = elementGuesser();
  const sites = new Sites(['occupancies']);
  const subchains: string[] = [];
  let model = typeof choice === 'number' ? choice : undefined;
  let moreModels = false;
  while (rows.advance()) {
    const given = rows.number(modelNumber);
    const own = Number.isNaN(given) ? 1 : given;
    if (own !== (model ??= own)) {
      moreModels = true;
      if (choice !== 'next') continue;
      rows.back();
      break;
    }
    const atom = sites.add();
    const name = rows.text(authAtom) || rows.text(labelAtom);
    const residueName = rows.text(authResidue) || rows.text(labelResidue);
    const element = knownElement(rows.text(symbol));
    if (element === undefined) sites.guessedElements = true;
    let number = rows.number(authNumber);
    if (Number.isNaN(number)) number = parseInt(rows.text(authNumber) || rows.text(labelNumber), 10) || 0;
    const chain = rows.text(authChain) || rows.text(labelChain);
    sites.label(name, element ?? guessElement(residueName, name), residueName, chain, number, rows.text(insertionCode));
    for (let axis = 0; axis < 3; axis++) sites.positions[3 * atom + axis] = rows.field(AXES[axis], axes[axis]);
    sites.occupancies[atom] = rows.number(occupancy);
    sites.locate(atom, rows.text(location));
    const record = rows.text(group);
    if (record !== 'ATOM') {
      const inSequence = numbersPolymersOnly && rows.text(labelNumber) !== '';
      const hetero = record ? record === 'HETATM' : numbersPolymersOnly && !inSequence;
      if (hetero) sites.flags[atom] = inSequence ? HETATM | MODIFIED : HETATM;
    }
    if (withSubchains) subchains.push(rows.text(labelChain) || chain);
  }
  const records = sites.finish(model ?? 1);
  return records && { ...records, moreModels, ...(withSubchains && { subchains }) };
}
