/** What a round's seats promise, in words for those who must defend them. */
import { counted } from '@smcut/report';
import { mechanismIn, switchOf } from '../policy.js';
import type { Offers } from './rounds.js';

export interface Meaning {
  readonly title: string;
  readonly text: string;
}

const STABLE =
  'These offers leave nobody a fair complaint: whenever a student would rather be at another school, that school cannot take them, or has filled its seats with students who';
const EQUALS = 'have at least their priority. Among equals, the lottery number does not always decide.';
const FILLED =
  'Each free seat went to the first on its waiting list, and the seat that they left was offered in turn. No offer is withdrawn, so a late applicant may wait behind someone of lower priority.';
const BY_LIMITS =
  'Seats were given for the best result of all students together, within the limits. Priorities did not decide, so a student may have been passed over for the good of the others.';
const MINIMUMS =
  'A school runs with at least its minimum size or not at all, and one that does not run can take nobody.';
const PERIODS = 'Each period is settled by itself, in the order of your file.';
const NO_REPEATS = 'A school that a student has had already is struck from their later choices.';
const COUPLES = 'A couple holds one of the pairs that they listed, or nothing, and moves only together.';

function promiseOf({ policy = {}, weak }: Offers['result']): string {
  if (weak) return `${STABLE} ${EQUALS}`;
  const mechanism = mechanismIn(policy);
  const ahead = `${STABLE} come before them under your rules`;
  if (!switchOf(mechanism)) return `${ahead}.`;
  return `${ahead}, or by ${mechanism.label.toLowerCase()}. The price: ${mechanism.givesUp}`;
}

/** For a matching with couples that is not stable. That none exists is said only with a proof. */
export function instabilityOf({ result }: Offers): string | undefined {
  if (result.kind !== 'solve' || result.stable !== false) return undefined;
  const lack =
    result.stableExists === false
      ? 'With these couples there is no stable matching'
      : 'No stable matching was found with these couples, though one may exist';
  return `${lack}. These seats leave ${counted(result.blocking?.length ?? 0, 'fair complaint')}, the fewest ${result.optimal ? 'possible' : 'found'}.`;
}

export function meaningOf(offers: Offers): Meaning {
  const { problem, result } = offers;
  if (result.kind === 'fill') return { title: 'How the seats were filled', text: FILLED };
  const unstable = result.notion === 'within-limits' ? BY_LIMITS : instabilityOf(offers);
  const sentences = [
    unstable ?? promiseOf(result),
    problem.minimums && MINIMUMS,
    problem.periods && PERIODS,
    result.policy?.noRepeats && NO_REPEATS,
    problem.couples && COUPLES,
  ];
  return {
    title: unstable ? 'How the seats were given' : 'What “stable” means',
    text: sentences.filter(Boolean).join(' '),
  };
}
