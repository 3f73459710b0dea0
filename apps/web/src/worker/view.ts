/** What the steps show of a round. */
import { documentOf, explain, type Reinstated } from '@smcut/jobs';
import { cutoffsOf, drawSummary, type Markup } from '@smcut/jobs/report';
import {
  type Block,
  type Blocks,
  counted,
  type Document,
  figure,
  figures,
  section,
  type Table,
} from '@smcut/report';
import { drawBlocks, drawDocument } from '@smcut/report/html';
import { plain } from '../advice.js';
import type { Course } from '../work.js';
import { download } from './downloads.js';
import { familiesTogether } from './families.js';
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
  /** The facts that can be published, and all that the command would print. */
  readonly rules: Markup;
  readonly summary: Markup;
  /** Whether the ties may have fallen otherwise than the lottery had them. */
  readonly isWeak: boolean;
  /** Who gained, the new offers and the like, as far as there are any. */
  readonly details: Markup;
  readonly seats: readonly Seat[];
  readonly schools: readonly SchoolRow[];
  /** Those whose seat this round changed, if it is a later one. */
  readonly offered: readonly string[];
  /** Those who have declined, in any round. */
  readonly declined: readonly string[];
  readonly reinstated: readonly Reinstated[];
  /** Earlier applicants whose list or priorities a newer file changed in this round. */
  readonly changed: readonly string[];
  /** About rules that are likely to be mistakes. */
  readonly doubts: readonly string[];
  /** How many students using the ties would give a better seat, where that is known. */
  readonly couldGain?: number;
}

/** @param isLocked Whether the rules are fixed, so that advice on them is no use. */
export const drawFacts = (facts: Document['facts'], isLocked: boolean): Markup =>
  drawSummary({
    headline: '',
    facts: facts.flatMap((fact) => (fact ? [[plain(fact[0]), plain(fact[1], isLocked)] as const] : [])),
    sections: [],
  });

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

function figuresOf(offers: Offers): Block {
  const { result, problem } = offers;
  const { matched, unplaced, rankCounts } = result.standing;
  const empty = (result.schools ?? []).reduce(
    (sum, { seats, filled }) => sum + Math.max(0, seats - filled),
    0,
  );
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
    result.fallback && { label: 'Fallback seats', value: figure(result.fallback.length), note: 'not listed' },
    ...familiesTogether(offers).map(({ where, families }) => ({
      label: `Families ${where}`,
      value: figure(families),
      note: `of ${figure(problem.siblings.length)}`,
    })),
  );
}

function notesOn({ result, problem }: Offers): Map<string, string> {
  const notes = new Map(
    result.reservedSeats?.map(({ student, group }) => [student, `reserved for ${group}`]),
  );
  const { rules, lists } = problem;
  for (const { admitted, advantages = [] } of result.schools ?? []) {
    const seated = new Set(advantages.length > 0 ? admitted : []);
    for (const { student, reason } of advantages)
      if (seated.has(student)) notes.set(student, `with ${reason}`);
  }
  rules?.policy?.guaranteed?.forEach((school, student) => {
    if (result.matching[student].school === lists.schoolIds[school])
      notes.set(lists.studentIds[student], 'guaranteed');
  });
  for (const { student } of result.fallback ?? []) notes.set(student, 'fallback');
  if (result.kind !== 'fill') return notes;
  for (const student of result.late) notes.set(student, 'applied late');
  for (const { student } of result.offers) notes.set(student, 'new offer');
  for (const { student } of result.reinstatements ?? []) notes.set(student, 'decline taken back');
  for (const student of result.declined) notes.set(student, 'declined');
  return notes;
}

export async function viewRound(
  course: Course,
  isLocked: boolean,
  onProgress: OnProgress,
): Promise<RoundView> {
  const offers = await offersOf(course, onProgress);
  const { result, problem } = offers;
  const { facts, blocks = [] } = documentOf(result, { problem });
  const cutoffs = cutoffsOf(result, problem);
  const {
    offers: made = [],
    declined = [],
    reinstatements = [],
    changed = [],
  } = result.kind === 'fill' ? result : {};
  return {
    table: await download(course, 'matching'),
    figures: drawBlocks([...blocks.filter((block) => block && block.kind === 'warning'), figuresOf(offers)]),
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
    rules: drawFacts(documentOf(result, { problem, names: false }).facts, isLocked),
    summary: drawFacts(facts, isLocked),
    isWeak: result.weak === true,
    details: drawBlocks(detailsIn(blocks).map(({ table, lead }) => section(table.title ?? '', lead, table))),
    seats: seatsOf(problem, result.matching, notesOn(offers)),
    schools: (result.schools ?? []).map(({ school, seats, filled, waiting }, index) => ({
      ...{ school, seats, filled },
      waiting: waiting.length,
      cutoffs: cutoffs[index],
    })),
    offered: made.map(({ student }) => student),
    declined,
    reinstated: reinstatements,
    changed,
    doubts: problem.rules?.policy?.warnings ?? [],
    couldGain: result.kind === 'solve' ? result.tieGain?.improved : undefined,
  };
}

/** From the report's appendix, whose tables have the students' names. */
export async function listsOf(course: Course, school: string): Promise<Markup | undefined> {
  const { result, problem } = await offersOf(course);
  const lists = (documentOf(result, { problem }).appendix?.() ?? [])
    .flatMap((block) => (block && block.kind === 'section' ? block.blocks : []))
    .flatMap((block) => (block && block.kind === 'fold' ? block : []))
    .at(problem.lists.schoolIds.indexOf(school));
  return lists && drawDocument({ headline: school, facts: [], blocks: lists.tables.toReversed() });
}

export async function letterTo(course: Course, student: string): Promise<string[]> {
  const [problem, options] = await subjectOf(course);
  const result = await explain(problem, { ...options, student });
  return result.kind === 'explain' ? result.letter : [];
}
