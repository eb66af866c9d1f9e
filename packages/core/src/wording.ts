// Pieces of error messages.

/** A value as a message should show it: quoted if it is text, and never long. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'object' && value !== null) return 'an object';
  const text = typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 40 ? `${text.slice(0, 39)}…` : text;
}

/** "a, b or c". */
export function listOf(names: readonly string[], conjunction: 'and' | 'or'): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** Says that `name` is not a known `what`, and offers the name that was probably meant, or else all of them. */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const distance = (candidate: string) => editDistance(name.slice(0, 60).toLowerCase(), candidate.toLowerCase());
  const [nearest] = known.filter((candidate) => distance(candidate) <= 2).sort((a, b) => distance(a) - distance(b));
  const choices = known.length > 0 ? `choose from ${known.join(', ')}` : 'there are none to choose from';
  return `unknown ${what} ${show(name)}; ${nearest ? `did you mean ${nearest}?` : choices}`;
}
