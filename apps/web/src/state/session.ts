// What the page knows, and the few things that change it.
import { batch, computed, effect, signal } from '@preact/signals';
import { convertComparison } from '@solvkit/core';
import type { EnergyUnit } from '@solvkit/core';
import type { Assessment } from '../engine/jobs/assess';
import type { Compared } from '../engine/jobs/compare';
import type { Input, Source } from '../engine/protocol';
import { Task } from '../engine/task';
import { EXAMPLES } from '../model/examples';
import type { Example } from '../model/examples';
import type { Outcome } from '../model/outcome';
import { NO_SETTINGS, readLink, sameSettings, writeLink } from '../model/settings';
import type { Colouring, Settings } from '../model/settings';

/** As the form has them now. */
export const settings = signal<Settings>(NO_SETTINGS);
export const units = signal<EnergyUnit | undefined>(undefined);
export const colouring = signal<Colouring | undefined>(undefined);
export const example = signal<Example | undefined>(undefined);

/** Whether anything has been opened. A saved result has no `input`, unless that came with it. */
export const started = signal(false);
export const input = signal<Input | undefined>(undefined);
/** What the picture and the plots are of. It follows the form each time that the methods are compared. */
export const source = signal<Source | undefined>(undefined);
export const assessment = signal<Assessment | undefined>(undefined);
/** Why an example could not be fetched. */
export const fault = signal<string | undefined>(undefined);

export const tasks = { catalogue: new Task('catalogue'), assess: new Task('assess'), compare: new Task('compare') };

export const catalogue = computed(
  () => (assessment.value ?? tasks.compare.answer.value?.assessment)?.catalogue ?? tasks.catalogue.answer.value,
);

/** The form as it stood when the methods were last compared. */
const submitted = signal<Settings>(NO_SETTINGS);
/** The answer that stood then, and stands until the new comparison has one of its own. */
const earlier = signal<Compared | undefined>(undefined);
export const outdated = computed(() => earlier.value !== undefined && earlier.value === tasks.compare.answer.value);
export const stale = computed(() => !sameSettings(settings.value, submitted.value));

/** The comparison so far, in the chosen units. Methods that will now never finish count as not run. */
export const outcome = computed((): Outcome | undefined => {
  const given = tasks.compare.answer.value?.outcome;
  if (!given) return undefined;
  const state = tasks.compare.state.value;
  const comparison = units.value ? convertComparison(given.comparison, units.value) : given.comparison;
  if (state === 'running') return { ...given, comparison };
  const unfinished = given.pending.map(({ method }) => ({ method, reason: state === 'failed' ? 'stopped' : state }));
  return { ...given, pending: [], comparison: { ...comparison, skipped: [...unfinished, ...comparison.skipped] } };
});

/** The comparison has the processor to itself for this long before the picture starts. */
const HEAD_START_MILLISECONDS = 3000;
let headStart: ReturnType<typeof setTimeout> | undefined;

function follow(given: Input, form: Settings): void {
  const next = { input: given, settings: { ...form, quantities: [], methods: [] } };
  const now = source.peek();
  if (now?.input !== given || !sameSettings(now.settings, next.settings)) source.value = next;
}

/** Takes up the settings of a saved result, and its input if that came with it. */
function resume({ id, others }: Input, { outcome: { name }, settings: saved, units: own }: Compared): void {
  const main = others.find((file) => file.name === name);
  const given = main && { id, main, others: others.filter((file) => file !== main) };
  batch(() => {
    [settings.value, submitted.value, input.value] = [saved, saved, given];
    if (own) units.value = own;
    if (given) follow(given, saved);
  });
  void reassess();
}

export async function compare(): Promise<void> {
  const [given, form] = [input.peek(), settings.peek()];
  if (!given) return;
  [submitted.value, earlier.value] = [form, tasks.compare.answer.peek()];
  const isRead = () => !outdated.peek() && tasks.compare.answer.peek()?.assessment;
  clearTimeout(headStart);
  headStart = setTimeout(() => isRead() && follow(given, form), HEAD_START_MILLISECONDS);
  const answer = await tasks.compare.start({ input: given, settings: form }, true);
  if (input.peek() !== given || submitted.peek() !== form) return;
  if (!catalogue.peek()) void tasks.catalogue.start(undefined);
  if (answer && !answer.assessment) resume(given, answer);
  else if (isRead()) follow(given, form);
  // The form must say which methods apply, most of all when none of the chosen ones does.
  else if (tasks.compare.state.peek() === 'failed') void reassess();
}

async function reassess(): Promise<void> {
  const given = input.peek();
  const answer = given && (await tasks.assess.start({ input: given, settings: settings.peek() }));
  if (answer) assessment.value = answer;
}

const PAUSE_IN_TYPING_MILLISECONDS = 300;
let typing: ReturnType<typeof setTimeout> | undefined;

/** Changes the form, and finds out what then applies. Nothing is solved until `compare`. */
export function edit(change: Partial<Settings>): void {
  settings.value = { ...settings.peek(), ...change };
  clearTimeout(typing);
  typing = setTimeout(reassess, PAUSE_IN_TYPING_MILLISECONDS);
}

let inputs = 0;

function open(files: readonly File[], form: Settings, from?: Example): void {
  // A problem or a saved result names the other files. Without one, they are small beside the structure.
  const main = files.find(({ name }) => /\.json$/i.test(name)) ?? files.reduce((a, b) => (b.size > a.size ? b : a));
  batch(() => {
    tasks.assess.clear();
    tasks.compare.clear();
    [source.value, assessment.value, fault.value] = [undefined, undefined, undefined];
    [settings.value, example.value, started.value] = [form, from, true];
    input.value = { id: ++inputs, main, others: files.filter((file) => file !== main) };
  });
  scrollTo(0, 0);
  void compare();
}

/**
 * The settings of a link or of a saved result are meant for the next file. Those of an earlier file carry over only as
 * far as they suit any file, and those of an example not at all.
 */
export function openFiles(files: readonly File[]): void {
  if (files.length === 0) return;
  const { medium, options } = settings.peek();
  const meant = !input.peek() || (!source.peek() && !example.peek() && tasks.compare.state.peek() === 'failed');
  open(files, example.peek() ? NO_SETTINGS : meant ? settings.peek() : { ...NO_SETTINGS, medium, options });
}

/** Adds files that a setting names: points, ligands' charges, radii. */
export function attachFiles(files: readonly File[]): void {
  const given = input.peek();
  if (!given) return;
  const kept = given.others.filter(({ name }) => !files.some((file) => file.name === name));
  input.value = { id: ++inputs, main: given.main, others: [...kept, ...files] };
  edit({});
}

export async function openExample(chosen: Example, form = chosen.settings): Promise<void> {
  try {
    const response = await fetch(chosen.url);
    if (!response.ok) throw new Error(response.statusText);
    open([new File([await response.blob()], chosen.file)], form, chosen);
  } catch (error) {
    fault.value = `cannot fetch the example ${chosen.file}: ${(error as Error).message}`;
  }
}

function followLink(): void {
  const link = readLink(location.hash);
  const named = EXAMPLES.find(({ id }) => id === link.example);
  batch(() => {
    [units.value, colouring.value] = [link.units, link.picture];
    if (!named) return edit(link.settings);
    [settings.value, example.value] = [link.settings, named];
    void openExample(named, link.settings);
  });
}

/** Takes the settings from the address, and from then on keeps the address up to date with them. */
export function startSession(): void {
  followLink();
  addEventListener('hashchange', followLink);
  effect(() => {
    const link = { settings: settings.value, example: example.value?.id, units: units.value, picture: colouring.value };
    const hash = writeLink(link);
    history.replaceState(null, '', hash ? `#${hash}` : location.pathname + location.search);
  });
  effect(() => {
    const latest = tasks.compare.answer.value?.assessment;
    if (latest && !stale.peek()) assessment.value = latest;
  });
}
