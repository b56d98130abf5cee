// What every output computes from the records.

import type { BoxRecord, CaseRecord } from './results';
import { estimate, type Estimate, median, pairedSpeedup } from './statistics';

/** Only such a box is in a ratio or a chart. */
export const isCounted = ({ status, role, seconds }: BoxRecord): boolean =>
  status === 'ok' && role !== 'placebo' && seconds.length > 0;

/** How many times as fast `box` is as `other`, for each element. */
export function speedup(box: BoxRecord | undefined, other: BoxRecord | undefined): Estimate | undefined {
  if (!box || !other || !isCounted(box) || !isCounted(other)) return undefined;
  const scaled = ({ seconds, scale = 1 }: BoxRecord): number[] => seconds.map((time) => time / scale);
  return pairedSpeedup(scaled(box), scaled(other));
}

/** The box that the others of a case are compared with: the first of ours. */
export const leadOf = ({ boxes }: CaseRecord): BoxRecord | undefined =>
  boxes.find((box) => box.role === 'ours' && isCounted(box));

export interface Summary {
  seconds?: Estimate;
  /** Elements a second. */
  rate?: Estimate;
  correct?: number;
  launches?: number;
  transferSeconds?: number;
  /** How many times as fast the lead is as this box. */
  leadSpeedup?: Estimate;
}

export function summarise(record: CaseRecord, box: BoxRecord): Summary {
  if (box.seconds.length === 0) return {};
  const seconds = estimate(box.seconds);
  const rateAt = (time: number): number => (record.length * (box.scale ?? 1)) / time;
  const [fastest, slowest] = seconds.interval;
  return {
    seconds,
    rate: isCounted(box)
      ? { ...seconds, median: rateAt(seconds.median), interval: [rateAt(slowest), rateAt(fastest)] }
      : undefined,
    correct: box.correct.length > 0 ? box.correct.filter(Boolean).length / box.correct.length : undefined,
    launches: box.launches?.reduce((most, launches) => Math.max(most, launches), 0),
    transferSeconds: box.transferSeconds && median(box.transferSeconds),
    leadSpeedup: speedup(leadOf(record), box),
  };
}

/** The case's input must be a file. A box that is not counted gets NaN. */
export const megabytesPerSecond = ({ bytes = NaN }: CaseRecord, box: BoxRecord): number =>
  isCounted(box) ? bytes / median(box.seconds) / 1e6 : NaN;

export const formatCount = (count: number): string => count.toLocaleString('en-US');

type Facts = Omit<CaseRecord, 'boxes' | 'warmup' | 'segments'>;

/** Names everything about a case but its size and shape, along which the charts run. */
export function seriesOf({ operation, suite, type, distribution, values, range, k, buckets }: Facts): string {
  return [
    suite === 'counting' ? 'countingSort' : operation,
    `${type}${values ? ' with u32 values' : ''}`,
    distribution,
    range !== undefined && `range ${formatCount(range)}`,
    k !== undefined && `k = ${formatCount(k)}`,
    buckets !== undefined && `${formatCount(buckets)} buckets`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function titleOf(record: Facts & { segments: number }): string {
  const { operation, length, shape, segments } = record;
  const layout = `, ${shape} (${formatCount(segments)} ${segments === 1 ? 'segment' : 'segments'})`;
  const matrix = shape === 'single' ? '' : `, ${shape}`;
  return `${seriesOf(record)}: ${formatCount(length)} elements${operation.startsWith('segmented') ? layout : matrix}`;
}

export function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, [Item, ...Item[]]][] {
  const groups = new Map<string, [Item, ...Item[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups];
}
