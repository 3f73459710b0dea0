import type { Sublattice } from '@smcut/lattice';
import type { Formula, Maximum } from './formula.js';

/** Meta-rotations that neither the order nor any maximum links to others. */
export interface Part {
  /** In order. */
  readonly metas: number[];
  /** For each objective, its maxima in this part. */
  readonly objectives: Maximum[][];
}

const metasIn = ({ of }: Maximum): number[] =>
  of.flatMap((linear) => linear.map(([literal]) => literal)).filter((literal) => literal >= 0);

/** The parts, smallest first, after one with no meta-rotations that holds the constants. */
export function independentParts(
  { requires, metaRotationCount }: Sublattice,
  formulas: readonly Formula[],
): Part[] {
  const leader = Array.from({ length: metaRotationCount }, (_, meta) => meta);
  const find = (meta: number): number => {
    while (leader[meta] !== meta) meta = leader[meta] = leader[leader[meta]];
    return meta;
  };
  const link = (a: number, b: number): number => (leader[find(a)] = find(b));
  for (let meta = 0; meta < metaRotationCount; meta++) {
    for (let arc = requires.start[meta]; arc < requires.start[meta + 1]; arc++)
      link(meta, requires.items[arc]);
  }
  for (const { maxima } of formulas)
    for (const metas of maxima.map(metasIn)) for (const meta of metas) link(meta, metas[0]);

  const parts = new Map<number, Part>();
  const partOf = (meta?: number): Part => {
    const key = meta === undefined ? -1 : find(meta);
    const part = parts.get(key) ?? { metas: [], objectives: formulas.map(() => []) };
    parts.set(key, part);
    return part;
  };
  leader.forEach((_, meta) => partOf(meta).metas.push(meta));
  formulas.forEach(({ maxima }, i) =>
    maxima.forEach((maximum) => partOf(metasIn(maximum)[0]).objectives[i].push(maximum)),
  );
  return [...parts.values()].sort((a, b) => a.metas.length - b.metas.length);
}

const MOST_TO_LIST = 1024;

/** A small part's closed sets as bit masks over its meta-rotations. Null if it is not small. */
export function listClosedSets({ requires }: Sublattice, { metas }: Part): number[] | null {
  if (metas.length > 30) return null;
  const sets = [0];
  for (const [bit, meta] of metas.entries()) {
    const required = requires.items.subarray(requires.start[meta], requires.start[meta + 1]);
    const needed = required.reduce((mask, earlier) => mask | (1 << metas.indexOf(earlier)), 0);
    sets.push(...sets.filter((set) => (set & needed) === needed).map((set) => set | (1 << bit)));
    if (sets.length > MOST_TO_LIST) return null;
  }
  return sets;
}
