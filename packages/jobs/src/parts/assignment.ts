import { counted, type Document, field, figure, figures, table } from '@smcut/report';
import type { Assignment } from '../outcomes/assignment.js';
import type { Breakdown } from '../outcomes/breakdown.js';
import type { Standing } from '../outcomes/outcome.js';
import type { Overview } from '../outcomes/overview.js';
import type { Stamp } from '../policy/job-plan.js';
import { breakdownSection, withoutSmall } from './breakdown.js';
import type { DocumentOptions } from './context.js';
import { marketFact, standingFacts } from './facts.js';
import { placedFigure } from './outcome.js';
import { departureFacts } from './policy.js';
import { groupsSection, rulesFacts } from './rules.js';
import { SchoolTables, waitingFact } from './schools.js';

type Assigned = Assignment &
  Overview &
  Stamp & {
    readonly weak?: true;
    readonly byGroup?: Breakdown;
    readonly standing: Standing;
    readonly matched: number;
  };

/** It starts afresh from what is known to name nobody, so that no later addition to a document can leak a name. */
function namelessDocument({ headline }: Document, result: Assigned): Document {
  return {
    headline,
    facts: [
      marketFact(result),
      ...standingFacts(result.standing, result.market),
      ...rulesFacts(result),
      ...departureFacts(result),
    ],
    blocks: [
      figures(placedFigure(result), {
        label: 'First choices',
        value: figure(result.standing.rankCounts[0] ?? 0),
      }),
    ],
  };
}

/** Adds to any result with a matching how its groups fared, and its schools' lists. */
export function withAssignment(own: Document, result: Assigned, options: DocumentOptions): Document {
  const document = options.names === false ? namelessDocument(own, result) : own;
  const { schools, fallback, byGroup } = result;
  const isNamed = options.names !== false;
  const reserveGroups =
    result.reserveGroups && (isNamed ? result.reserveGroups : withoutSmall(result.reserveGroups));
  const tables = schools && new SchoolTables(schools, result, options);
  return {
    ...document,
    facts: [
      ...document.facts,
      fallback && [
        'Fallback',
        `${counted(fallback.length, 'student')} placed at a school that they did not list`,
      ],
      waitingFact(result),
    ],
    blocks: [
      ...(document.blocks ?? []),
      reserveGroups && groupsSection(reserveGroups, fallback !== undefined),
      byGroup && breakdownSection([isNamed ? byGroup : { ...byGroup, groups: withoutSmall(byGroup.groups) }]),
      isNamed &&
        fallback &&
        table({
          title: 'Placed by the fallback',
          sheet: 'fallback',
          briefRows: 5,
          rows: fallback,
          columns: [field('student', 'Student'), field('school', 'School')],
        }),
      ...(tables?.sheets() ?? []),
    ],
    appendix: tables && (() => tables.appendix()),
  };
}
