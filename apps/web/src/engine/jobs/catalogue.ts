// What the forms are made from. The page itself knows no method and no field by name.
import { MEDIUM_FIELDS, SOLUTE_FIELDS } from '@solvkit/core';
import type { Method, OptionSpecs, Quantity } from '@solvkit/core';
import { FILE_FIELDS, PREPARE_FIELDS } from '@solvkit/registry';
import type { Job } from '../protocol';
import { registry } from './open';

export const FIELDS = {
  medium: MEDIUM_FIELDS,
  solute: {
    ...SOLUTE_FIELDS,
    ligand: { type: 'text', help: 'the atoms that form the ligand, such as "resn REA" or "chain D"' },
  },
  reading: FILE_FIELDS,
  preparing: PREPARE_FIELDS,
} as const satisfies Record<string, OptionSpecs>;

export interface Catalogue {
  readonly fields: Record<keyof typeof FIELDS, OptionSpecs>;
  readonly quantities: readonly Quantity[];
  readonly methods: readonly Pick<Method, 'id' | 'summary' | 'options'>[];
}

export const CATALOGUE: Catalogue = {
  fields: FIELDS,
  quantities: registry.quantities,
  methods: registry.methods.map(({ id, summary, options }) => ({ id, summary, options })),
};

/** For a form that has no problem to go by. An assessment brings the catalogue with it. */
export const catalogue: Job<undefined, Catalogue> = async () => CATALOGUE;
