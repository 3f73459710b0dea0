/** What the steps show of a round, and what they download. */
import {
  type Changes,
  findId,
  InputError,
  readChanges,
  readMatching,
  writeCsv,
  writeWorkbook,
} from '@smcut/io';
import { documentOf, explain, explainAll, reword, rewordNote, tablesOf } from '@smcut/jobs';
import { cutoffsOf, drawSchool, drawSummary, type Markup, renderReport } from '@smcut/jobs/report';
import {
  type Block,
  type Blocks,
  counted,
  figure,
  figures,
  section,
  type Table,
  warning,
} from '@smcut/report';
import { drawBlocks } from '@smcut/report/html';
import { asControl } from '../controls.js';
import type { Course, Upload } from '../work.js';
import { bytesOf } from './load.js';
import { type Offers, offersOf, subjectOf } from './rounds.js';
import { type Seat, seatsOf } from './seats.js';

export interface SchoolRow {
  readonly school: string;
  readonly seats: number;
  readonly filled: number;
  readonly waiting: number;
  readonly cutoffs: readonly string[];
}

export interface RoundView {
  readonly figures: Markup;
  readonly chart: Markup;
  readonly rules: Markup;
  /** Who gained, the new offers and the like, as far as there are any. */
  readonly details: Markup;
  readonly seats: readonly Seat[];
  readonly schools: readonly SchoolRow[];
}

export type Download = 'matching' | 'schools' | 'waiting' | 'offers' | 'reasons' | 'workbook' | 'report';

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

const BY_ID = reword('`tieBreak: by-id`', asControl);

export const blobOf = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);

const hasRows = ({ rows, only, title }: Table): boolean =>
  title !== undefined && only === undefined && typeof rows !== 'function' && rows.length > 0;

/** The tables of a result's document that have rows, each in a card of its own. */
function detailsIn(blocks: Blocks = [], lead?: string): Block[] {
  return blocks.flatMap((block): Block[] => {
    if (!block) return [];
    if (block.kind === 'table') return hasRows(block) ? [section(block.title ?? '', lead, block)] : [];
    if (block.kind === 'section') return detailsIn(block.blocks, block.lead);
    return block.kind === 'columns' ? detailsIn(block.blocks) : [];
  });
}

function figuresOf({ result, problem }: Offers): Block {
  const { matched, unplaced, rankCounts, siblingsTogether } = result.standing;
  const empty = (result.schools ?? []).reduce(
    (sum, { seats, filled }) => sum + Math.max(0, seats - filled),
    0,
  );
  const claims = result.kind === 'solve' ? result.siblingPriority : undefined;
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
      label: claims?.by === 'activity' ? 'Families on one campus' : 'Families at one school',
      value: figure(claims?.after.families ?? siblingsTogether),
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

export async function viewRound(course: Course): Promise<RoundView> {
  const offers = await offersOf(course);
  const { result, problem, notes } = offers;
  const { facts, blocks = [] } = documentOf(result, { problem, wording: asControl });
  const cutoffs = cutoffsOf(result, problem);
  const told = facts.flatMap((fact) => (fact && OFFICE_FACTS.includes(fact[0]) ? [fact] : []));
  return {
    figures: drawBlocks([
      ...notes.map((note) => note.level === 'warning' && warning(rewordNote(note, asControl))),
      ...blocks.filter((block) => block && block.kind === 'warning'),
      figuresOf(offers),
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
      facts: told.map(([label, text]) => [label, text.replace('the tie-break by-id', BY_ID)]),
      sections: [],
    }),
    details: drawBlocks(detailsIn(blocks)),
    seats: seatsOf(problem, result.matching, notesOn(offers)),
    schools: (result.schools ?? []).map(({ school, seats, filled, waiting }, index) => ({
      ...{ school, seats, filled },
      waiting: waiting.length,
      cutoffs: cutoffs[index],
    })),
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

/** The students whose seat in the last round is not the one that a file gives them. */
export async function differingFrom(course: Course, file: Upload): Promise<string[]> {
  const { result, problem } = await offersOf(course);
  const { schools } = await readMatching(await bytesOf(file), problem);
  return result.matching
    .filter(({ school }, index) => school !== (problem.lists.schoolIds[schools[index]] ?? null))
    .map(({ student }) => student);
}

/** The id that was meant by what was typed. */
export async function idOf(course: Course, side: 'student' | 'school', typed: string): Promise<string> {
  const { problem } = await offersOf(course);
  return problem.lists[`${side}Ids`][findId(problem, side, typed)];
}

export async function readReplies(course: Course, file: Upload): Promise<Changes> {
  const { problem } = await offersOf(course);
  return readChanges(await bytesOf(file), problem, { encoding: course.data.settings.encoding });
}

export async function download(course: Course, what: Download): Promise<Blob> {
  if (what === 'reasons')
    return blobOf(await writeCsv(tablesOf(await explainAll(...(await subjectOf(course))))[0]));
  const { result, problem } = await offersOf(course);
  if (what === 'report') {
    const title = course.data.files.map(({ name }) => name).join(', ');
    return new Blob([renderReport(result, { title, problem, wording: asControl })]);
  }
  const tables = tablesOf(result, problem);
  if (what === 'workbook') return blobOf(await writeWorkbook(tables));
  const table = tables.find(({ name }) => name === what);
  if (!table) throw new InputError('This round has nothing to put in that file.');
  return blobOf(await writeCsv(table));
}
