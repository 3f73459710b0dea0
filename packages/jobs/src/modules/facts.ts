// What the summaries of `check` and `solve` say about a module.
import { counted, type Fact, figure } from '@smcut/report';
import type { Slip } from './watched.js';

/** Reasons to look at a module again, whatever the verdict. */
export interface Doubts {
  /** Whether the objective had one value on every matching that it was given. */
  readonly constant: boolean;
  readonly slips: Slip[];
}

/** How a module's objective fared in `solve`. */
export interface ModuleOutcome extends Doubts {
  readonly value: number;
  /** Null if that matching is not feasible. */
  readonly studentOptimalValue: number | null;
  /** Whether every allowed matching was seen. If not, the optimum holds only if the objective is representable. */
  readonly proved: boolean;
  /** Stable matchings looked at, with repeats unless `proved`. */
  readonly examined: number;
}

/** @param seen The feasible matchings looked at. */
export function doubtFacts({ constant, slips }: Partial<Doubts>, seen: number): Fact[] {
  const warnings = (slips ?? []).map(({ message }) => message);
  if (constant && seen > 1)
    warnings.push('the objective is constant: it has one value on every matching that was seen');
  return warnings.map((warning) => ['Warning', warning]);
}

export function moduleFacts(outcome: ModuleOutcome): (Fact | false)[] {
  const { value, studentOptimalValue: before, proved, examined } = outcome;
  const baseline =
    before === null || before === value ? '' : ` (student-optimal matching: ${figure(before)})`;
  return [
    ...doubtFacts(outcome, examined),
    ['Module', `${figure(value)}${baseline}`],
    [
      'Checked',
      proved
        ? `every stable matching allowed (${figure(examined)}), so this is the minimum`
        : `every second differential, and the expansion here and on a sample, in ${counted(examined, 'call')}`,
    ],
    !proved && ['Unchecked', 'the other matchings: this is the minimum if the objective is representable'],
  ];
}
