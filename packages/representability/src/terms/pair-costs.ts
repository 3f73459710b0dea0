import { type Agent, ALWAYS, type Market, type Matching, NEVER } from '@smcut/lattice';
import type { GraphBuilder, Term } from '../builder.js';
import { ModelError } from '../errors.js';

type EntryCost = (student: number, entry: number) => number;

export interface CostRow {
  readonly student: Agent;
  readonly school: Agent;
  readonly cost: number;
}

/** The same rows by index, as three columns. */
export interface CostColumns {
  readonly students: Int32Array;
  readonly schools: Int32Array;
  readonly costs: Float64Array;
}

function totalCost({ entries }: Matching, cost: EntryCost): number {
  let total = 0;
  for (let student = 0; student < entries.length; student++)
    if (entries[student] >= 0) total += cost(student, entries[student]);
  return total;
}

/** A sum of one such amount for each student of any market stays under 2^53. */
const SMALL = 2 ** 22;

/** Only seats that the sublattice gives are priced, so that a huge cost elsewhere does no harm. */
function addPairCosts(graph: GraphBuilder, cost: EntryCost): void {
  // For each student: their latest seat, and the literal that brought them there.
  const entries = graph.lattice.poset.firstEntries.slice();
  const since = new Int32Array(entries.length).fill(ALWAYS);
  paySeatsLeft(graph, cost, entries, since);
  graph.payWhen(ALWAYS, payLastSeats(graph, cost, entries, since));
}

function paySeatsLeft(graph: GraphBuilder, cost: EntryCost, entries: Int32Array, since: Int32Array): void {
  const { poset, literals } = graph.lattice;
  const { moveRotation, moveStudent, moveFrom, moveTo } = poset;
  for (let move = 0; move < moveRotation.length; move++) {
    const student = moveStudent[move];
    const literal = literals[moveRotation[move]];
    if (literal === NEVER) continue;
    if (literal !== since[student]) graph.payBetween(since[student], literal, cost(student, moveFrom[move]));
    since[student] = literal;
    entries[student] = moveTo[move];
  }
}

/** Most students never move. Their small whole costs add up exactly, and that sum is returned unpaid. */
function payLastSeats(graph: GraphBuilder, cost: EntryCost, entries: Int32Array, since: Int32Array): number {
  let settled = 0;
  for (let student = 0; student < entries.length; student++) {
    if (entries[student] < 0) continue;
    const amount = cost(student, entries[student]);
    if (since[student] === ALWAYS && Number.isInteger(amount) && Math.abs(amount) < SMALL) settled += amount;
    else graph.payWhen(since[student], amount);
  }
  return settled;
}

function pairTerm(name: string, pairCost: (market: Market) => EntryCost): Term {
  return {
    name,
    pairCost,
    evaluate: (matching) => totalCost(matching, pairCost(matching.market)),
    addTo: (graph) => addPairCosts(graph, pairCost(graph.lattice.market)),
  };
}

/** The sum of placed students' ranks of their schools. */
export const studentOptimal = (): Term =>
  pairTerm('student-optimal', (market) => (student, entry) => market.studentRank(student, entry));

/** The sum of schools' ranks of their students. */
export const schoolOptimal = (): Term =>
  pairTerm('school-optimal', (market) => (_, entry) => market.schoolRank(entry));

/** The sum of both sides' ranks. */
export const egalitarian = (): Term =>
  pairTerm(
    'egalitarian',
    (market) => (student, entry) => market.studentRank(student, entry) + market.schoolRank(entry),
  );

function columnsOf(market: Market, rows: readonly CostRow[]): CostColumns {
  return {
    students: Int32Array.from(
      rows,
      ({ student }) => market.seats?.owners[market.studentIndex(student)] ?? market.studentIndex(student),
    ),
    schools: Int32Array.from(rows, ({ school }) => market.schoolIndex(school)),
    costs: Float64Array.from(rows, ({ cost }) => (typeof cost === 'number' ? cost : NaN)),
  };
}

function costByEntry(market: Market, { students: given, schools, costs }: CostColumns): Float64Array {
  const {
    seats,
    preferences: { start },
  } = market;
  const students = seats ? given.map((student) => seats.start[student]) : given;
  const entries = market.entriesOf(students, schools);
  const table = new Float64Array(market.preferences.items.length);
  const seen = new Uint8Array(table.length);
  for (let row = 0; row < entries.length; row++) {
    const entry = entries[row];
    if (entry < 0) continue;
    if (seen[entry] || !Number.isFinite(costs[row])) {
      const pair = `${market.studentIds[students[row]]} at ${market.schoolIds[schools[row]]}`;
      throw new ModelError(`the cost of ${pair} is ${seen[entry] ? 'given twice' : 'not a finite number'}`);
    }
    seen[entry] = 1;
    table[entry] = costs[row];
  }
  seats?.owners.forEach((owner, row) =>
    table.copyWithin(start[row], start[seats.start[owner]], start[seats.start[owner] + 1]),
  );
  return table;
}

/** The sum of a cost over matched pairs. Costs may be negative, and a pair missing from a table costs 0. */
export function weighted(
  costs: readonly CostRow[] | CostColumns | ((student: string, school: string) => number),
): Term {
  if (typeof costs === 'function') {
    return pairTerm('weighted', ({ studentIds, schoolIds, preferences }) => {
      return (student, entry) => costs(studentIds[student], schoolIds[preferences.items[entry]]);
    });
  }
  // Sub-markets share their lists, and so can share a table.
  const tables = new WeakMap<Market['preferences'], Float64Array>();
  return pairTerm('weighted', (market) => {
    const table =
      tables.get(market.preferences) ??
      costByEntry(market, 'costs' in costs ? costs : columnsOf(market, costs));
    tables.set(market.preferences, table);
    return (_, entry) => table[entry];
  });
}
