type Parts = Readonly<Record<(typeof PARTS)[number], number>>;

const PARTS = ['total', 'sideChain', 'mainChain', 'apolar', 'polar'] as const;

export interface RsaResidue {
  readonly name: string;
  readonly chain: string;
  readonly number: number;
  readonly insertionCode: string;
  /** In Å². */
  readonly areas: Parts;
  /** What its relative areas are relative to, if anything. */
  readonly reference?: Parts;
}

/** NACCESS's table of residues, in the columns that FreeSASA gives it. */
export function writeRsa(residues: readonly RsaResidue[], remarks: readonly string[]): string {
  const fixed = (value: number, decimals: number, width: number) => value.toFixed(decimals).padStart(width);
  const chains = new Map<string, number[]>();
  const total = PARTS.map(() => 0);
  const rows = residues.map(({ name, chain, number, insertionCode, areas, reference }) => {
    const sums = chains.get(chain) ?? PARTS.map(() => 0);
    chains.set(chain, sums);
    const cells = PARTS.map((part, k) => {
      sums[k] += areas[part];
      total[k] += areas[part];
      return (
        fixed(areas[part], 2, 7) + (reference?.[part] ? fixed((100 * areas[part]) / reference[part], 1, 6) : '   N/A')
      );
    });
    return `RES ${name.padStart(3)} ${chain.padEnd(1)}${String(number).padStart(4)}${insertionCode.padEnd(1)} ${cells.join('')}`;
  });
  const summed = (sums: number[]) => sums.map((sum) => fixed(sum, 1, 10)).join('   ');
  return [
    ...remarks.map((remark) => `REM  ${remark.replace(/\p{Cc}/gu, '?')}`),
    'REM RES _ NUM      All-atoms   Total-Side   Main-Chain    Non-polar    All polar',
    'REM                ABS   REL    ABS   REL    ABS   REL    ABS   REL    ABS   REL',
    ...rows,
    'END  Absolute sums over single chains surface',
    ...[...chains].map(([chain, sums], k) => `CHAIN${String(k + 1).padStart(3)} ${chain.padEnd(1)} ${summed(sums)}`),
    'END  Absolute sums over all chains',
    `TOTAL      ${summed(total)}\n`,
  ].join('\n');
}
