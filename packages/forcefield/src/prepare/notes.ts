const MOST_NAMES = 5;

/** "a, b, c, d, e and 7 more". */
export function some(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.slice(0, MOST_NAMES).join(', ') + (all.length > MOST_NAMES ? ` and ${all.length - MOST_NAMES} more` : '');
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Gathers what was decided about many residues into one line for each kind of decision. */
export class Notes {
  readonly #subjects = new Map<string, string[]>();

  add(decision: string, subject: string): void {
    const subjects = this.#subjects.get(decision) ?? [];
    subjects.push(subject);
    this.#subjects.set(decision, subjects);
  }

  get lines(): string[] {
    return [...this.#subjects].map(([decision, subjects]) => `${decision}: ${some(subjects)}`);
  }
}
