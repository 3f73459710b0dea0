import type { Sublattice } from '@smcut/lattice';
import type { Formula, Maximum } from './formula.js';

/** Meta-rotations that neither the order nor any maximum links to others. */
export interface Part {
  /** In order. */
  readonly metas: number[];
  /** For each objective, its maxima in this part. */
  readonly objectives: Maximum[][];
  /** For each objective, what counts as a tie. */
  readonly slacks: readonly number[];
}

const metasIn = ({ of }: Maximum): number[] =>
  of.flatMap((linear) => linear.map(([literal]) => literal)).filter((literal) => literal >= 0);

/** The parts, smallest first, after one with no meta-rotations that holds the constants. */
export function independentParts(lattice: Sublattice, formulas: readonly Formula[]): Part[] {
  const leader = Array.from({ length: lattice.metaRotationCount }, (_, meta) => meta);
  const find = (meta: number): number => {
    while (leader[meta] !== meta) meta = leader[meta] = leader[leader[meta]];
    return meta;
  };
  const link = (a: number, b: number): number => (leader[find(a)] = find(b));
  const { from, to } = lattice.orderArcs();
  from.forEach((later, arc) => link(later, to[arc]));
  for (const { maxima } of formulas)
    for (const metas of maxima.map(metasIn)) for (const meta of metas) link(meta, metas[0]);

  const slacks = formulas.map(({ slack }) => slack);
  const parts = new Map<number, Part>();
  const partOf = (meta?: number): Part => {
    const key = meta === undefined ? -1 : find(meta);
    const part = parts.get(key) ?? { metas: [], objectives: formulas.map(() => []), slacks };
    parts.set(key, part);
    return part;
  };
  leader.forEach((_, meta) => partOf(meta).metas.push(meta));
  formulas.forEach(({ maxima }, i) =>
    maxima.forEach((maximum) => partOf(metasIn(maximum)[0]).objectives[i].push(maximum)),
  );
  return [...parts.values()].sort((a, b) => a.metas.length - b.metas.length);
}
