// The work that follows a comparison: the picture, the plots and the downloads.
import { computed, effect, signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Pair } from '../engine/jobs/differences';
import { Task } from '../engine/task';
import type { RequestOf } from '../engine/task';
import type { Jobs } from '../engine/worker';
import { assessment, source } from './session';

export const studies = {
  choices: new Task('choices'),
  picture: new Task('picture'),
  refine: new Task('refine'),
  differences: new Task('differences'),
  salt: new Task('salt'),
  write: new Task('write'),
};

/** The quantities that at least two methods can give atom by atom, or on the surface. */
export const comparable = computed(() =>
  studies.choices.answer.value?.fields.filter(({ methods }) => methods.length > 1),
);

export const chosenForSalt = signal<readonly string[] | undefined>(undefined);
export const chosenPair = signal<Pair | undefined>(undefined);

/** The two methods that the picture and the plot set against each other: those chosen, as far as they apply. */
export const pair = computed((): Pair | undefined => {
  const [fields, chosen] = [comparable.value, chosenPair.value];
  // Only a molecule's surface has atoms to colour.
  const usual = assessment.value?.kind === 'molecule' ? undefined : 'potential';
  const field = fields?.find(({ quantity }) => quantity === (chosen?.quantity ?? usual)) ?? fields?.[0];
  if (!field) return undefined;
  const { quantity, methods } = field;
  const [first, second] = (quantity === chosen?.quantity ? chosen.methods : []).map((id) =>
    methods.find((m) => m === id),
  );
  return { quantity, methods: [first ?? methods[0], second ?? field.rougher ?? methods[1]] };
});

/** The residue that is marked in the table and in the picture, and which of the two it was chosen in. */
export const selection = signal<{ readonly row: number; readonly from: 'table' | 'picture' } | undefined>(undefined);

effect(() => {
  for (const task of [studies.choices, studies.refine, studies.differences, studies.salt]) task.clear();
  selection.value = undefined;
  if (source.value) return;
  for (const task of [studies.picture, studies.write]) task.clear();
  [chosenPair.value, chosenForSalt.value] = [undefined, undefined];
});

const lastRequests = new WeakMap<object, string>();

/**
 * Keeps a task at work on the request, unless that is the one that it last had: a tab that is opened again finds its
 * plot still there. Gives a function that starts the task again.
 *
 * @param keep whether the last answer stands until there is a new one
 */
export function useStudy<Name extends keyof Jobs>(
  task: Task<Name>,
  request: RequestOf<Name> | undefined,
  keep = false,
) {
  const key = request && JSON.stringify(request);
  const start = () => {
    if (!key) return;
    lastRequests.set(task, key);
    void task.start(request, keep);
  };
  useEffect(() => {
    if (lastRequests.get(task) !== key || task.state.peek() === 'idle') start();
  }, [key]);
  return start;
}
