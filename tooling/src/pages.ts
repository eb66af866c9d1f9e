// docs/performance.md and docs/validation.md. Each study has a section, which its next run replaces.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { inCheckout } from './system';

const PAGES = {
  bench: {
    path: 'docs/performance.md',
    opening: `# Performance

\`npm run bench\` writes this page. A peer is timed in the same run, taking turns with solvkit, and a time is the best of
its repeats. Trust the ratios more than the seconds.`,
    outcomes: ['Met', 'MISSED'],
  },
  validate: {
    path: 'docs/validation.md',
    opening: `# Validation

\`npm run validate\` writes this page: each method against the others, against exact answers and against its paper.`,
    outcomes: ['Holds', 'FAILS'],
  },
} as const;

export type Kind = keyof typeof PAGES;

async function writeMarkdown(path: string, text: string): Promise<void> {
  writeFileSync(path, await format(text, { ...(await resolveConfig(path)), filepath: path }));
}

/** Puts one section in its page, drops those of studies that are no more, and lists them all at the top. */
export async function writeSection(kind: Kind, section: string, known: readonly string[]): Promise<void> {
  const { opening, outcomes } = PAGES[kind];
  const path = inCheckout(PAGES[kind].path);
  const old = existsSync(path)
    ? readFileSync(path, 'utf8')
        .split(/^(?=## )/m)
        .slice(1)
    : [];
  const sections = new Map([...old, section].map((text) => [text.slice(3, text.indexOf('\n')), text]));
  const kept = known.flatMap((study) => (sections.has(study) ? [[study, String(sections.get(study))]] : []));
  const rows = kept.map(([study, text]) => {
    const counts = outcomes.map((word) => text.split(`\n- ${word}: `).length - 1 || '');
    return `| [${study}](#${study}) | ${text.split('\n\n')[1].replaceAll('\n', ' ')} | ${counts.join(' | ')} |`;
  });
  const heads = outcomes.map((word) => word[0] + word.slice(1).toLowerCase()).join(' | ');
  const index = [`| Study | Subject | ${heads} |`, '|-|-|-|-|', ...rows].join('\n');
  await writeMarkdown(path, [opening, index, ...kept.map(([, text]) => text)].join('\n\n'));
}
