/** The end of a command's help, from pairs of a purpose and the words after `solvkit`. */
export const examples = (...lines: [string, string][]): string =>
  `\nExamples:\n${lines.map(([what, words]) => `  # ${what}\n  solvkit ${words}`).join('\n')}`;
