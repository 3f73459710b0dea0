/** What the steps show of a round. */
import { documentOf, explain } from '@smcut/jobs';
import { cutoffsOf, drawSchool, drawSummary, type Markup } from '@smcut/jobs/report';
import { type Block, type Blocks, counted, figure, figures, section, type Table } from '@smcut/report';
import { drawBlocks } from '@smcut/report/html';
import { plain } from '../advice.js';
import { asControl } from '../controls.js';
import type { Course, Policy } from '../work.js';
import { download } from './downloads.js';
import { type Offers, offersOf, type OnProgress, subjectOf } from './rounds.js';
import { type Seat, seatsOf } from './seats.js';

export interface SchoolRow {
  readonly school: string;
  readonly seats: number;
  readonly filled: number;
  readonly waiting: number;
  readonly cutoffs: readonly string[];
}

export interface RoundView {
  /** The seats, as CSV. */
  readonly table: Blob;
  readonly figures: Markup;
  readonly chart: Markup;
  readonly rules: Markup;
  /** Who gained, the new offers and the like, as far as there are any. */
  readonly details: Markup;
  readonly seats: readonly Seat[];
  readonly schools: readonly SchoolRow[];
  /** Whether a later round changed anyone's seat. */
  readonly hasOffers: boolean;
  /** How many students using the ties would give a better seat, where that is known. */
  readonly couldGain?: number;
}

const OFFICE_FACTS = [
  'Priorities',
  'Lottery',
  'Reserves',
  'Supervisors',
  'Constraints',
  'Improved',
  'Claims',
  'Together',
  'Gain',
  'Price',
];

const hasRows = ({ rows, only, title }: Table): boolean =>
  title !== undefined && only === undefined && typeof rows !== 'function' && rows.length > 0;

/** The tables of a result's document that have rows, each in a card of its own. */
function detailsIn(blocks: Blocks = []): { table: Table; lead?: string }[] {
  return blocks.flatMap((block) => {
    if (!block) return [];
    if (block.kind === 'table') return hasRows(block) ? { table: block } : [];
    if (block.kind === 'columns') return detailsIn(block.blocks);
    if (block.kind !== 'section') return [];
    return detailsIn(block.blocks).map((detail, index) =>
      index === 0 ? { lead: block.lead, ...detail } : detail,
    );
  });
}

/** The families whose children all have a seat on one campus. A school that is on none is a campus by itself. */
function onOneCampus({ result: { matching }, problem: { lists, activities, siblings } }: Offers): number {
  const campuses = new Map(lists.schoolIds.map((id, school) => [id, activities[school] ?? school]));
  return siblings.filter((family) => {
    const [first, ...rest] = Array.from(family, (child) => campuses.get(matching[child].school ?? ''));
    return first !== undefined && rest.every((campus) => campus === first);
  }).length;
}

function figuresOf(offers: Offers, { method }: Policy): Block {
  const { result, problem } = offers;
  const { matched, unplaced, rankCounts, siblingsTogether } = result.standing;
  const empty = (result.schools ?? []).reduce(
    (sum, { seats, filled }) => sum + Math.max(0, seats - filled),
    0,
  );
  const isByCampus = method === 'by-activity';
  return figures(
    result.kind === 'fill' && {
      label: 'New offers',
      value: figure(result.offers.length),
      note: 'none withdrawn',
    },
    { label: 'Placed', value: figure(matched), note: `of ${counted(matched + unplaced, 'student')}` },
    { label: 'First choices', value: figure(rankCounts[0] ?? 0) },
    { label: 'Without a seat', value: figure(unplaced) },
    empty > 0 && { label: 'Empty seats', value: figure(empty), note: `of ${figure(result.market.seats)}` },
    siblingsTogether !== null && {
      label: isByCampus ? 'Families on one campus' : 'Families at one school',
      value: figure(isByCampus ? onOneCampus(offers) : siblingsTogether),
      note: `of ${figure(problem.siblings.length)}`,
    },
  );
}

function notesOn({ result }: Offers): Map<string, string> {
  const notes = new Map(
    result.reservedSeats?.map(({ student, group }) => [student, `reserved for ${group}`]),
  );
  if (result.kind !== 'fill') return notes;
  for (const student of result.late) notes.set(student, 'applied late');
  for (const { student } of result.offers) notes.set(student, 'new offer');
  for (const student of result.declined) notes.set(student, 'declined');
  return notes;
}

/** @param isLocked Whether the rules are fixed, so that advice on them is no use. */
export async function viewRound(
  course: Course,
  isLocked: boolean,
  onProgress: OnProgress,
): Promise<RoundView> {
  const offers = await offersOf(course, onProgress);
  const { result, problem } = offers;
  const { facts, blocks = [] } = documentOf(result, { problem, wording: asControl });
  const cutoffs = cutoffsOf(result, problem);
  const told = facts.flatMap((fact) => (fact && OFFICE_FACTS.includes(fact[0]) ? [fact] : []));
  return {
    table: await download(course, 'matching'),
    figures: drawBlocks([
      ...blocks.filter((block) => block && block.kind === 'warning'),
      figuresOf(offers, course.policy),
    ]),
    chart: drawBlocks([
      result.matched > 0 &&
        section('Which choice they got', null, {
          kind: 'histogram',
          subject: 'Students',
          unit: 'choice',
          axis: 'Choice on the student’s own list',
          after: { name: 'Students', counts: result.standing.rankCounts },
        }),
    ]),
    rules: drawSummary({
      headline: '',
      facts: told.map(([label, text]) => [
        label,
        plain(text.replace('the tie-break by-id', '`tieBreak: by-id`'), isLocked),
      ]),
      sections: [],
    }),
    details: drawBlocks(detailsIn(blocks).map(({ table, lead }) => section(table.title ?? '', lead, table))),
    seats: seatsOf(problem, result.matching, notesOn(offers)),
    schools: (result.schools ?? []).map(({ school, seats, filled, waiting }, index) => ({
      ...{ school, seats, filled },
      waiting: waiting.length,
      cutoffs: cutoffs[index],
    })),
    hasOffers: result.kind === 'fill' && result.offers.length > 0,
    couldGain: result.kind === 'solve' ? result.tieGain?.improved : undefined,
  };
}

export async function listsOf(course: Course, school: string): Promise<Markup | undefined> {
  const { result, problem } = await offersOf(course);
  const outcome = result.schools?.find((each) => each.school === school);
  return outcome && drawSchool(outcome, result, problem);
}

export async function letterTo(course: Course, student: string): Promise<string[]> {
  const [problem, options] = await subjectOf(course);
  const result = await explain(problem, { ...options, student });
  return result.kind === 'explain' ? result.letter : [];
}
