// Strong and super stability (Irving 1994), with supervisors as Olaosebikan and Manlove (2020, 2022) define them.

import { checkedMarket, Market, Matching, type Pair } from '@smcut/lattice';
import { TiesError } from '../errors.js';

/** `strong`: a pair blocks if one gains and the other loses nothing. `super`: if neither loses. */
export type Notion = 'strong' | 'super';

/** @throws TiesError */
export function checkNotion(market: Market, notion: Notion): void {
  const { choice, supervisors } = checkedMarket(market);
  if (notion !== 'strong' && notion !== 'super')
    throw new TiesError(`the notion must be "strong" or "super", not ${JSON.stringify(notion)}`);
  if (choice && !supervisors)
    throw new TiesError(`${notion} stability cannot be combined with ${choice.name}`, {
      code: 'rules-conflict',
    });
}

/** The pairs that block a matching under this notion, by student and then by preference. Capacities are not checked. */
export function blockingPairsOf({ market, entries, schools }: Matching, notion: Notion): Pair[] {
  checkNotion(market, notion);
  const {
    preferences: { start, items },
    capacities,
    supervisors,
    schoolCount,
  } = market;
  // Schools, and then supervisors.
  const free = Float64Array.from([...capacities, ...Array.from(supervisors?.capacities ?? [])]);
  const worst = free.map(() => 0);
  const bossOf = (school: number): number =>
    (supervisors?.of[school] ?? -1) < 0 ? -1 : schoolCount + (supervisors?.of[school] ?? 0);
  schools.forEach((school, student) => {
    for (const ranker of [school, bossOf(school)].filter((each) => each >= 0)) {
      free[ranker]--;
      worst[ranker] = Math.max(
        worst[ranker],
        entries[student] < 0 ? Infinity : market.schoolRank(entries[student]),
      );
    }
  });

  /** Above 0 if the school would gain, and 0 if it would lose nothing. */
  function gainOf(student: number, entry: number): number {
    const [school, boss] = [items[entry], bossOf(items[entry])];
    if (free[school] <= 0) return worst[school] - market.schoolRank(entry);
    if (boss >= 0 && bossOf(schools[student]) === boss) return 0;
    return boss < 0 || free[boss] > 0 ? 1 : worst[boss] - market.schoolRank(entry);
  }

  const pairs: Pair[] = [];
  entries.forEach((own, student) => {
    for (let entry = start[student]; !market.absent[student] && entry < start[student + 1]; entry++) {
      const wish = market.studentRank(student, own) - market.studentRank(student, entry);
      if (entry === own || wish < 0 || !market.isAcceptable(entry)) continue;
      const gain = gainOf(student, entry);
      if (gain >= 0 && (notion === 'super' || wish + gain > 0))
        pairs.push({ student: market.studentIds[student], school: market.schoolIds[items[entry]] });
    }
  });
  return pairs;
}
