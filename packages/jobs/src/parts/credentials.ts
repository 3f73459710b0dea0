/** A policy's marks, tiers, scores and lottery numbers, in words and as columns. */
import type { Mark } from '@smcut/admissions';
import { type Column, figure } from '@smcut/report';
import type { Credentials, NumberName } from '../outcomes/credentials.js';

const NAMES: Record<NumberName, readonly [words: string, title: string]> = {
  tier: ['tier', 'Tier'],
  score: ['score', 'Score'],
  meritRank: ['merit rank', 'Merit rank'],
  lottery: ['lottery number', 'Lottery'],
  position: ['drawn position', 'Drawn position'],
};
const KEYS = Object.keys(NAMES) as NumberName[];

/** Without any, a lottery number is told only beside the school's priority, which came before it. */
export const hasMerits = ({ tier, score, meritRank, marks }: Credentials): boolean =>
  (tier ?? score ?? meritRank ?? marks?.[0]) !== undefined;

/** A distance has as many decimals as tell it from the rival's. Other numbers are whole, since a rounded score would not explain a near miss. */
export function amountOf({ value, unit }: Mark, rival?: Mark): string {
  if (value === null || value === undefined) return 'blank';
  if (!unit) return String(value);
  const decimals = rival
    ? ([1, 2, 3, 4, 5].find((n) => value.toFixed(n) !== rival.value?.toFixed(n)) ?? 1)
    : 2;
  return `${value.toFixed(decimals)} km`;
}

export const policyWords = ({ guarantee, marks = [] }: Credentials): string[] => [
  ...(guarantee ? ['a guarantee'] : []),
  ...marks.flatMap((mark) => {
    if (mark.rule === null) return [];
    return mark.value === undefined
      ? mark.rule
      : mark.unit && mark.value !== null
        ? amountOf(mark)
        : `${mark.rule} ${amountOf(mark)}`;
  }),
];

export const numberWords = (credentials: Credentials): string[] =>
  KEYS.flatMap((key) => {
    if (credentials[key] === undefined) return [];
    const { drawn } = credentials;
    return key === 'lottery' && drawn
      ? `place ${figure(drawn.place)} of ${figure(drawn.of)} in the lottery`
      : `${NAMES[key][0]} ${credentials[key]}`;
  });

export const credentialWords = (credentials: Credentials): string[] => [
  ...policyWords(credentials),
  ...numberWords(credentials),
];

/** A column for each number that some row has, and one for the policy's marks. */
export function credentialColumns<Row>(
  rows: readonly Row[],
  credentialsOf: (row: Row) => Credentials | undefined,
  prefix = '',
): Column<Row>[] {
  const has = (key: keyof Credentials): boolean =>
    rows.some((row) => credentialsOf(row)?.[key] !== undefined);
  const numbers = KEYS.filter(has).map((key): Column<Row> => ({
    title: NAMES[key][1],
    field: prefix + NAMES[key][1].toLowerCase(),
    numeric: true,
    value: (row) => credentialsOf(row)?.[key] ?? null,
    show: (row) =>
      String((key === 'lottery' && credentialsOf(row)?.drawn?.place) || (credentialsOf(row)?.[key] ?? '')),
  }));
  const marks: Column<Row> = {
    title: 'By the policy',
    field: `${prefix}by the policy`,
    value: (row) => policyWords(credentialsOf(row) ?? {}).join('; '),
  };
  return has('marks') ? [marks, ...numbers] : numbers;
}
