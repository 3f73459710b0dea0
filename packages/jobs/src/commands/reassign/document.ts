import { counted, type Document, figure, listed, ordinal } from '@smcut/report';
import { changesTable } from '../../parts/changes.js';
import type { DocumentOptions } from '../../parts/context.js';
import { marketFact, standingFacts, toleranceFact } from '../../parts/facts.js';
import { matchingTable } from '../../parts/matching.js';
import { rulesFacts } from '../../parts/rules.js';
import type { ReassignResult } from './run.js';

export function reassignDocument(result: ReassignResult, { problem }: DocumentOptions): Document {
  const { moved, arrived, left, history, outlook } = result;
  const round = history ? ordinal(history.length + 1) : 'second';
  const going = (direction: string): typeof moved => moved.filter((change) => change.direction === direction);
  const [up, level, down, out] = ['up', 'level', 'down', 'out'].map(going);
  const sideways = level.length > 0 ? `, ${figure(level.length)} inside a tie` : '';
  return {
    headline: `The best ${round} round moves ${counted(moved.length, 'student')}, at a cost of ${figure(result.value)}`,
    facts: [
      [
        'Cost',
        `${round} stage ${figure(result.secondCost)} + ${figure(result.lambda)} × ${counted(result.downgrades, 'place')} lost`,
      ],
      outlook !== undefined && [
        'Outlook',
        `later rounds are expected to cost ${figure(outlook)}, which was also weighed`,
      ],
      marketFact(result),
      ...standingFacts(result.standing),
      ['Moves', `${figure(up.length)} up, ${figure(down.length)} down, ${figure(out.length)} out${sideways}`],
      left.length > 0 && ['Left', listed(left)],
      arrived.length > 0 && ['Arrived', listed(arrived)],
      toleranceFact(result.tolerance),
      ...rulesFacts(result),
    ],
    blocks: [
      matchingTable(result, problem),
      changesTable({ title: 'Out', rows: out }),
      changesTable({ title: 'Down', rows: down }),
      changesTable({ title: 'Up', rows: up }),
      changesTable({ title: 'Inside a tie', rows: level }),
      changesTable({ sheet: 'moved', rows: moved }),
    ],
  };
}
