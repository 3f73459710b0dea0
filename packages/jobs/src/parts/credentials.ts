/** Tiers, scores and lottery numbers, in words and as columns. */
import type { Column } from '@smcut/report';
import type { Credentials } from '../outcomes/credentials.js';

const NAMES: Record<keyof Credentials, readonly [words: string, title: string]> = {
  tier: ['tier', 'Tier'],
  score: ['score', 'Score'],
  meritRank: ['merit rank', 'Merit rank'],
  lottery: ['lottery number', 'Lottery'],
  position: ['drawn position', 'Drawn position'],
};

const KEYS = Object.keys(NAMES) as (keyof Credentials)[];

/** Without any, a lottery number is told only beside the school's priority, which came before it. */
export const hasMerits = ({ tier, score, meritRank }: Credentials): boolean =>
  (tier ?? score ?? meritRank) !== undefined;

/** Numbers are as they were given, since a rounded score would not explain a near miss. */
export const credentialWords = (credentials: Credentials): string[] =>
  KEYS.flatMap((key) => (credentials[key] === undefined ? [] : `${NAMES[key][0]} ${credentials[key]}`));

/** A column for each number that some row has. */
export function credentialColumns<Row>(
  rows: readonly Row[],
  credentialsOf: (row: Row) => Credentials | undefined,
  prefix = '',
): Column<Row>[] {
  const used = KEYS.filter((key) => rows.some((row) => credentialsOf(row)?.[key] !== undefined));
  return used.map((key) => ({
    title: NAMES[key][1],
    field: prefix + NAMES[key][1].toLowerCase(),
    numeric: true,
    value: (row) => credentialsOf(row)?.[key] ?? null,
    show: (row) => String(credentialsOf(row)?.[key] ?? ''),
  }));
}
