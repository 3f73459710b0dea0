/** What the steps show of a round. */
import { documentOf, explain, type Reinstated, type Standing } from '@smcut/jobs';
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
  warning,
} from '@smcut/report';
import { drawBlocks, drawDocument } from '@smcut/report/html';
import { plain } from '../advice.js';
import { obstacleIn } from '../obstacles.js';
import type { Course } from '../work.js';
import { download } from './downloads.js';
import { familiesTogether } from './families.js';
import { type Group, groupsOf } from './groups.js';
import { instabilityOf, type Meaning, meaningOf } from './meaning.js';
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
  readonly meaning: Meaning;
  /** Who gained, the new offers and the like, as far as there are any. */
  readonly details: Markup;
  readonly seats: readonly Seat[];
  readonly schools: readonly SchoolRow[];
  /** In the place of `schools`, where no cut-off explains the seats. */
  readonly groups?: readonly Group[];
  /** The tables that can be downloaded, by name. */
  readonly sheets: readonly string[];
  /** What rules out a reason for each student. */
  readonly unexplained?: string;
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
  /** Where nobody ranks the students, what the lottery gave and what is possible. That is null if it is not known. */
  readonly couldBe?: { readonly now: Standing; readonly best: Standing | null };
}

/** @param isLocked Whether the rules are fixed, so that advice on them is no use. */
export const drawFacts = (facts: Document['facts'], isLocked: boolean): Markup =>
  drawSummary({
    headline: '',
    facts: facts.flatMap((fact) => (fact ? [[plain(fact[0]), plain(fact[1], isLocked)] as const] : [])),
    sections: [],
  });

const hasRows = ({ rows, only, title }: Table): boolean =>
  title !== undefined && (only ?? 'page') === 'page' && typeof rows !== 'function' && rows.length > 0;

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
  const isBySeat = result.market.needs !== undefined;
  const { closed, luck } = result.kind === 'solve' ? result : {};
  return figures(
    result.kind === 'fill' && {
      label: 'New offers',
      value: figure(result.offers.length),
      note: 'none withdrawn',
    },
    isBySeat
      ? { label: 'Seats given', value: figure(matched), note: `of ${figure(matched + unplaced)} needed` }
      : { label: 'Placed', value: figure(matched), note: `of ${counted(matched + unplaced, 'student')}` },
    { label: 'First choices', value: figure(rankCounts[0] ?? 0) },
    { label: isBySeat ? 'Still needed' : 'Without a seat', value: figure(unplaced) },
    luck && {
      label: 'Never a first choice',
      value: figure(luck.firstChoices[0]),
      note: `of ${counted(result.market.students, 'student')}`,
    },
    closed && { label: 'Do not run', value: figure(closed.length), note: 'for their minimum size' },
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
  if (result.kind !== 'fill') {
    for (const { members } of result.couples ?? [])
      members.forEach((member, place) => notes.set(member, `in a couple with ${members[1 - place]}`));
    return notes;
  }
  for (const student of result.late) notes.set(student, 'applied late');
  for (const { student } of result.offers) notes.set(student, 'new offer');
  for (const { student } of result.reinstatements ?? []) notes.set(student, 'decline taken back');
  for (const student of result.declined) notes.set(student, 'declined');
  return notes;
}

function couldBeIn({ result }: Offers): RoundView['couldBe'] {
  if (result.kind !== 'solve' || result.bestAllocation === undefined) return undefined;
  const { bestAllocation: best, standing: now } = result;
  return !best || best.matched > now.matched || best.meanRank < now.meanRank ? { now, best } : undefined;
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
  const seats = seatsOf(problem, result, notesOn(offers));
  const hasCutoffs = result.schools && !problem.minimums && !course.policy.allowUnstable;
  const instability = instabilityOf(offers);
  const warnings = [
    instability !== undefined && warning(instability),
    ...blocks.map(
      (block) =>
        block &&
        block.kind === 'warning' &&
        warning(typeof block.text === 'string' ? plain(block.text, isLocked) : block.text),
    ),
  ];
  const subject = result.market.needs === undefined ? 'Students' : 'Seats';
  return {
    table: await download(course, 'matching'),
    figures: drawBlocks([...warnings, figuresOf(offers)]),
    chart: drawBlocks([
      result.matched > 0 &&
        section('Which choice they got', null, {
          kind: 'histogram',
          subject,
          unit: 'choice',
          axis: 'Choice on the student’s own list',
          after: { name: subject, counts: result.standing.rankCounts },
        }),
    ]),
    rules: drawFacts(documentOf(result, { problem, names: false }).facts, isLocked),
    summary: drawFacts(facts, isLocked),
    meaning: meaningOf(offers),
    details: drawBlocks(detailsIn(blocks).map(({ table, lead }) => section(table.title ?? '', lead, table))),
    seats,
    groups: hasCutoffs ? undefined : groupsOf(problem, seats),
    sheets: blocks.flatMap((block) => (block && block.kind === 'table' && block.sheet) || []),
    unexplained: obstacleIn('explain a given matching', problem, course.policy),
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
    couldBe: couldBeIn(offers),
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
