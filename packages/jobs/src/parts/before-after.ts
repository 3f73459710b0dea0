import { type Column, figure, type Histogram } from '@smcut/report';
import type { Standing } from '../outcomes/outcome.js';
import { rankChart } from './outcome.js';

/** Two distributions of ranks, each under its name. */
export const ranksChart = (
  before: readonly [string, Standing],
  after: readonly [string, Standing],
): Histogram => ({
  ...rankChart(after[1], after[1], after[0]),
  before: { name: before[0], counts: before[1].rankCounts },
});

export const shift = (before: number, after: number): string => `${figure(before)} → ${figure(after)}`;

/** A column that is a count in its rows, headed alike for people and in a sheet. */
export const countColumn = <Key extends string>(
  key: Key,
  title: string,
): Column<Readonly<Record<Key, number>>> => ({
  title,
  field: title.toLowerCase(),
  numeric: true,
  value: (row) => row[key],
});
