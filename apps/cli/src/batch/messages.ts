// What a batch says on standard error.
import type { BatchCounts, BatchProgress, BatchSummary, ShardStatus } from '@solvkit/batch';
import { grouped } from '../numbers';
import { table } from '../table';

export const some = (number: number, noun: string): string => `${grouped(number)} ${noun}${number === 1 ? '' : 's'}`;

function span(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

const doneAndFailed = ({ lines, failed }: BatchCounts) =>
  `${grouped(lines)} done${failed > 0 ? `, ${grouped(failed)} of them failed` : ''}`;

export function progressLine({ fraction, perSecond, secondsLeft, ...counts }: BatchProgress): string {
  const rate = perSecond < 1 ? `${span(1 / perSecond)} each` : `${grouped(Number(perSecond.toPrecision(3)))} a second`;
  const left = secondsLeft === undefined ? '' : `, ${span(secondsLeft)} left`;
  return `${doneAndFailed(counts)}; ${Math.floor(100 * fraction)}%, ${rate}${left}`;
}

const STAGES = ['done', 'running', 'waiting', 'stopped'] as const;

export function shardsLine(shards: readonly ShardStatus[]): string {
  const tallies = STAGES.map((name) => [shards.filter(({ stage }) => stage === name).length, name] as const);
  const reason = shards.find(({ stage, reason }) => stage === 'waiting' && reason !== 'None')?.reason;
  const parts = tallies.flatMap(([number, name]) => (number > 0 ? [`${grouped(number)} ${name}`] : []));
  return `${some(shards.length, 'shard')}: ${parts.join(', ')}${reason ? ` (${reason})` : ''}`;
}

export function shardsTable(shards: readonly ShardStatus[]): string {
  const rows = shards.flatMap(({ stage, job = '', state = '', reason = '' }, shard) =>
    stage === 'done' ? [] : [[String(shard), stage, job, state, reason === 'None' ? '' : reason]],
  );
  return rows.length > 0 ? table('rlrll', [['Shard', 'Stage', 'Job', 'State', 'Reason'], ...rows]) : '';
}

export function faultLines({ faults, failed, short }: BatchCounts): string[] {
  const lines = faults.map(({ input, frame, message }) => {
    const place = frame === undefined ? input : `${input}, frame ${frame}`;
    return message.includes(input) && frame === undefined ? message : `${place}: ${message}`;
  });
  const more = failed + short - faults.length;
  return more > 0 ? [...lines, `and ${grouped(more)} more`] : lines;
}

export function summaryLine(summary: BatchSummary, noun: string, seconds: number, output: string): string {
  const { lines, earlier, failed, short, passedOver, repeated } = summary;
  const outcomes = [`${grouped(lines - failed - short)} succeeded`, `${grouped(failed)} failed`];
  if (short > 0) outcomes.push(`${grouped(short)} fell short of the tolerance`);
  return [
    `${some(lines, noun)} in ${span(seconds)}: ${outcomes.join(', ')}. Results are in ${output}.`,
    earlier > 0 && `${grouped(earlier)} of them were there already.`,
    failed > 0 && 'Add --retry-failed to try the failures again.',
    passedOver > 0 && `Passed over ${some(passedOver, 'file')} of other names; --include chooses.`,
    repeated > 0 && `${some(repeated, noun)} named again got no second line.`,
  ]
    .filter(Boolean)
    .join('\n');
}
