import type { Vacancy } from '@smcut/admissions';
import {
  counted,
  type Document,
  type Fact,
  field,
  figure,
  figures,
  listed,
  section,
  table,
  warning,
} from '@smcut/report';
import { changeColumns } from '../../parts/changes.js';
import type { DocumentOptions } from '../../parts/context.js';
import { marketFact, standingFacts } from '../../parts/facts.js';
import { matchingTable } from '../../parts/matching.js';
import { placedFigure } from '../../parts/outcome.js';
import { departureFacts } from '../../parts/policy.js';
import { rulesFacts } from '../../parts/rules.js';
import type { Reinstated } from './reinstate.js';
import type { FillResult } from './run.js';

const stepOf = ({ school, cause, student }: Vacancy): string =>
  ({
    declined: `${student} declined ${school}`,
    added: `${school} added a seat`,
    empty: `${school} had a free seat`,
    moved: `${student} moved up from ${school}`,
  })[cause];

/** In a large market a chain can have hundreds of steps, which neither a line nor a cell holds. */
const MOST_STEPS = { shown: 3, inCell: 100 };

function chainOf(chain: readonly Vacancy[], most: number): string {
  if (chain.length <= most) return chain.map(stepOf).join(' → ');
  return `${stepOf(chain[0])} → ${figure(chain.length - 2)} more moves → ${stepOf(chain[chain.length - 1])}`;
}

function reinstatedText({ student, gaveUp, school, waiting }: Reinstated): string {
  const now = school === null ? 'no seat' : `a seat at ${school}`;
  if (waiting)
    return `${student} is first on the waiting list of ${gaveUp}, whose seat was taken, and has ${now} meanwhile`;
  return school !== null && school === gaveUp
    ? `${student} has their seat at ${school} back`
    : `${student} is back on the waiting lists, and has ${now}`;
}

export function fillDocument(result: FillResult, { problem }: DocumentOptions): Document {
  const { offers, declines, declined, lateApplicants, capacities, overCapacity } = result;
  const seated = offers.filter(({ from }) => from === null).length;
  const lostOut = lateApplicants.filter((applicant) => applicant.lostOut);
  const crowded = listed(
    overCapacity,
    6,
    ({ school, students, capacity }) => `${school} has ${figure(students)} for ${counted(capacity, 'seat')}`,
  );
  const earlier = declined.length > declines.length ? `; ${figure(declined.length)} in all rounds` : '';
  return {
    headline:
      offers.length > 0
        ? `${counted(offers.length, 'new offer')}, and none withdrawn`
        : 'No new offers: nobody moves',
    facts: [
      offers.length > 0 && [
        'Offers',
        `${figure(seated)} of a first seat, ${figure(offers.length - seated)} of a better one`,
      ],
      declined.length > 0 && [
        'Declined',
        `${listed(declines, 6, ({ student }) => student) || 'nobody now'}${earlier}`,
      ],
      ...(result.reinstatements ?? []).map((each): Fact => ['Reinstated', reinstatedText(each)]),
      result.changed && ['Changed', `the new list or priorities of ${listed(result.changed)} were used`],
      capacities.length > 0 && [
        'Seats',
        listed(capacities, 6, ({ school, capacity }) => `${school} now has ${figure(capacity)}`),
      ],
      lateApplicants.length > 0 && [
        'Late',
        `${counted(lateApplicants.length, 'applicant')}; ${figure(lostOut.length)} would have done better on time`,
      ],
      overCapacity.length > 0 && ['Over capacity', crowded],
      marketFact(result),
      ...standingFacts(result.standing),
      ...rulesFacts(result),
      ...departureFacts(result),
    ],
    blocks: [
      matchingTable(result, problem),
      overCapacity.length > 0 && warning(`Over capacity, as no offer is withdrawn: ${crowded}.`),
      figures(
        { label: 'New offers', value: figure(offers.length), note: `${figure(seated)} had no seat` },
        {
          label: 'Declined',
          value: figure(declines.length),
          note: `${figure(declined.length)} in all rounds`,
        },
        { label: 'Late applicants', value: figure(lateApplicants.length) },
        placedFigure(result),
      ),
      section(
        'New offers',
        null,
        table({
          title: 'New offers',
          sheet: 'offers',
          rows: offers,
          empty: 'No free seat is wanted.',
          columns: [
            ...changeColumns,
            {
              title: 'Why the seat was free',
              field: 'chain',
              value: ({ chain }) => chainOf(chain, MOST_STEPS.inCell),
              show: ({ chain }) => chainOf(chain, MOST_STEPS.shown),
            },
          ],
        }),
      ),
      table({
        title: 'Late applicants',
        sheet: 'late',
        rows: lateApplicants,
        columns: [
          field('student', 'Student'),
          { ...field('school', 'Now'), show: ({ school }) => school ?? 'no seat' },
          {
            ...field('onTime', 'Had they been on time'),
            field: 'on time',
            show: ({ onTime }) => onTime ?? 'no seat',
          },
          { ...field('lostOut'), field: 'lost out' },
        ],
      }),
    ],
  };
}
