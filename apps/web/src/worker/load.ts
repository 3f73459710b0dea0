import { InputError, limits, type Note, type Problem } from '@smcut/io';
import { generate, type MechanismFacts, type Policy } from '@smcut/jobs';
import { isSamePlace } from '../corrections.js';
import { isTemplateNotes } from '../example.js';
import type { Sample } from '../sample.js';
import type { Term } from '../steps/policy/clauses.js';
import type { Data, Settings } from '../work.js';
import { refusedIn, usualIn } from './policies.js';
import { choicesAlone, outcomeOf, read, readOnce, under } from './read.js';
import { schoolsAlone, type SchoolSeats, seatsBeside } from './schools.js';
import { type ShownTable, tablesOf } from './tables.js';
import { termsOf } from './terms.js';

export interface Loaded {
  /** With the lottery drawn, and before any rule. Missing when the notes hold errors. */
  readonly problem?: Problem;
  readonly terms?: readonly Term[];
  /** The choices of mechanism that the data do not allow. */
  readonly refused?: readonly string[];
  /** The one that holds unless the policy chooses another. */
  readonly usual?: MechanismFacts;
  readonly notes: readonly Note[];
  /** Every file or sheet, read or not. */
  readonly tables: readonly ShownTable[];
  /** As far as they are known. */
  readonly schools?: readonly SchoolSeats[];
  /** Whether no table gives the seats, and nothing else need be mended before they are asked for. */
  readonly lacksSeats?: boolean;
}

/** A form's export alone has no seats. Read with plenty, it still shows its columns, its schools or its faults. */
async function withoutSeats(data: Data, { problems }: InputError): Promise<Loaded> {
  const trial = (settings: Settings): ReturnType<typeof outcomeOf> =>
    outcomeOf(read({ ...data, settings: { ...data.settings, seats: limits.capacity, ...settings } }));
  const first = await trial({});
  const tables = await tablesOf(data, first.mapping?.tables ?? [], false);
  const reading = first instanceof InputError ? await trial({ latest: true }) : first;
  if (reading instanceof InputError)
    return { notes: (first instanceof InputError ? first : reading).problems, tables };
  return { notes: problems, tables, schools: seatsBeside(reading.problem), lacksSeats: true };
}

async function loadAsRead(data: Data): Promise<Loaded> {
  const outcome = await outcomeOf(readOnce(data));
  if (!(outcome instanceof InputError)) {
    const { problem, notes, mapping } = outcome;
    return {
      problem,
      terms: termsOf(problem),
      refused: refusedIn(problem),
      usual: usualIn(problem),
      notes,
      tables: await tablesOf(data, mapping.tables, true),
      schools: seatsBeside(problem, problem),
    };
  }
  if (outcome.code === 'missing-schools') return withoutSeats(data, outcome);
  const tables = await tablesOf(data, outcome.mapping?.tables ?? [], false);
  const table = tables.find(({ table }) => table === 'schools');
  const known = table && (await schoolsAlone(data, table));
  const isMistyped = outcome.problems.some(({ code }) => code === 'unknown-school');
  const chosen = known && isMistyped ? await choicesAlone(data, tables) : undefined;
  return { notes: outcome.problems, tables, schools: chosen && seatsBeside(chosen.problem, known) };
}

/** The reader passes over a file that it cannot place, also when that is because the file is broken. */
function notesOnUnused({ corrections }: Data, { tables, notes }: Loaded): Note[] {
  const level =
    notes.some((note) => note.level === 'error') && tables.every(({ table }) => table !== 'preferences')
      ? 'error'
      : 'warning';
  const isMeant = (entry: ShownTable): boolean =>
    isTemplateNotes(entry) ||
    corrections.some((other) => other.table === 'ignored' && isSamePlace(other, entry));
  const isTold = ({ file, message }: Note): boolean =>
    notes.some((note) => note.file === file && note.message === message);
  return tables
    .filter((entry) => (entry.table ?? 'ignored') === 'ignored' && !isMeant(entry))
    .flatMap(({ file, sheet, table, faults = [] }): Note[] => {
      if (faults.length > 0)
        return faults.filter((fault) => !isTold(fault)).map((fault) => ({ ...fault, level }));
      const message = 'this is not used; if it should be, say what it holds under `sheet`';
      return table ? [{ level: 'warning', file, place: sheet && `sheet ${sheet}`, message, count: 1 }] : [];
    });
}

/** Rows that are left over in an optional table should not look like a dead end. */
function withWayOut(note: Note, tables: readonly ShownTable[]): Note {
  const isOfReserves = tables.some(
    ({ table, file, sheet }) =>
      table === 'reserves' && note.file === (sheet ? `${file}, sheet ${sheet}` : file),
  );
  return note.code === 'unknown-school' && isOfReserves
    ? {
        ...note,
        message: `${note.message}; if you reserve no seats, choose “Nothing to use” under \`sheet\``,
      }
    : note;
}

export async function load(data: Data, policy: Policy): Promise<Loaded> {
  const loaded = await loadAsRead(under(data, policy));
  const notes = loaded.notes
    .filter(({ file, message }) => file !== undefined || !message.startsWith('did not read '))
    .map((note) => withWayOut(note, loaded.tables));
  return { ...loaded, notes: [...notesOnUnused(data, loaded), ...notes] };
}

export function loadSample(sample: Sample): Promise<Problem> {
  if (sample.kind === 'example') return generate(sample.name);
  const { name, students, schools, seed } = sample;
  const extras = { families: Math.floor(students / 5), activities: Math.min(3, schools) };
  return generate(name, { students, schools, seed, ...extras });
}
