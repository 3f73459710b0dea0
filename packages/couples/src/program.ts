// Stability with couples as an integer program. A free applicant has a column for each option, and the others stay
// where they are. An option that an applicant prefers blocks, at a cost, unless one of its schools is closed to its
// member: full of students who come first.
import type { ProgramBuilder, Terms } from '@smcut/exact';
import { placeOf, type Applicant } from './coupled.js';
import { Seating } from './seating.js';

const isFixed = (terms: Terms): boolean => terms.every(([column]) => column < 0);
const times = (factor: number, terms: Terms): Terms =>
  terms.map(([column, coefficient]) => [column, factor * coefficient]);

export class Model {
  /** The pairs that block, and the students without a seat, but for constants. */
  readonly blocking: Terms[number][] = [];
  readonly unplaced: Terms[number][] = [];
  private readonly columns = new Map<Applicant, Terms[]>();
  /** By entry, the terms that say that it is held. */
  private readonly holds = new Map<number, Terms>();
  /** For each school, its free slots in order, each with how many of those up to it are held. */
  private readonly totals = new Map<number, { slot: number; total: Terms }[]>();
  private readonly closures = new Map<string, Terms>();
  /** Of those who are not free. */
  private readonly fixed: Seating;

  constructor(
    private readonly program: ProgramBuilder,
    private readonly present: Seating,
    free: Iterable<Applicant>,
    all: readonly Applicant[],
  ) {
    const { market, entries } = present;
    this.fixed = new Seating(market, entries.slice());
    for (const applicant of free) this.addOptions(applicant);
    const bySchool = new Map<number, number[]>();
    for (const entry of [...this.holds.keys()].sort((a, b) => market.slots[a] - market.slots[b]))
      if (!bySchool.get(present.schoolOf(entry))?.push(entry)) bySchool.set(present.schoolOf(entry), [entry]);
    for (const [school, own] of bySchool) {
      const seats = this.seatsOf(school);
      program.atMost(
        own.flatMap((entry) => this.heldAt(entry)),
        seats - this.fixed.rosters[school].length,
      );
      let total: Terms = [];
      this.totals.set(
        school,
        own.map((entry) => ({
          slot: market.slots[entry],
          total: (total = program.total([...total, ...this.heldAt(entry)], seats)),
        })),
      );
    }
    for (const applicant of all) this.addBlocks(applicant);
  }

  /** The present matching, with the free applicants as a solution has them. */
  entriesIn(values: ArrayLike<number>): Int32Array {
    const entries = this.fixed.entries.slice();
    for (const [{ members, options }, columns] of this.columns)
      options[columns.findIndex((terms) => terms.some(([column]) => values[column] > 0.5))]?.forEach(
        (entry, member) => (entries[members[member]] = entry),
      );
    return entries;
  }

  /** One more than its list is long is as good as any number. */
  private seatsOf(school: number): number {
    const {
      capacities,
      priorities: { start },
    } = this.present.market;
    return Math.min(capacities[school], start[school + 1] - start[school] + 1);
  }

  private isUsable(option: readonly number[]): boolean {
    return option.every((entry) => entry < 0 || this.present.market.isAcceptable(entry));
  }

  private heldAt(entry: number): Terms {
    const { priorities, slots } = this.present.market;
    return (
      this.holds.get(entry) ?? (this.fixed.entries[priorities.items[slots[entry]]] === entry ? [[-1, 1]] : [])
    );
  }

  private addOptions(applicant: Applicant): void {
    const own = placeOf(applicant, this.present.entries);
    for (const member of applicant.members) this.fixed.unseat(member);
    const columns = applicant.options.map((option, place): Terms => {
      if (!this.isUsable(option)) return [];
      const column = this.program.binary(place === own);
      for (const entry of option.filter((each) => each >= 0)) {
        this.holds.set(entry, [...(this.holds.get(entry) ?? []), [column, 1]]);
        this.unplaced.push([column, -1]);
      }
      return [[column, 1]];
    });
    this.program.atMost(columns.flat(), 1);
    this.columns.set(applicant, columns);
  }

  /** Whether the entry's school would not keep its student. `partner` is a better entry for the same school, or -1. */
  private closedTo(entry: number, partner: number): Terms {
    const key = `${entry} ${partner}`;
    const known = this.closures.get(key);
    if (known) return known;
    const { program, present } = this;
    const [school, slot] = [present.schoolOf(entry), present.market.slots[entry]];
    const free = this.totals.get(school)?.findLast((each) => each.slot < slot)?.total ?? [];
    // A partner counts as ahead, and only once.
    const ahead: Terms = [
      [-1, this.fixed.ahead(school, slot) + Number(partner >= 0)],
      ...free,
      ...(partner < 0 ? [] : times(-1, this.heldAt(partner))),
    ];
    const isClosed = program.startOf(ahead) >= this.seatsOf(school);
    let closed: Terms = isClosed ? [[-1, 1]] : [];
    if (!isFixed(ahead)) {
      closed = [[program.binary(isClosed), 1]];
      program.atLeast([...ahead, ...times(-this.seatsOf(school), closed)], 0);
    }
    this.closures.set(key, closed);
    return closed;
  }

  private addBlocks(applicant: Applicant): void {
    const { program, present } = this;
    const { slots } = present.market;
    const columns = this.columns.get(applicant);
    const reached: Terms[number][] = [];
    applicant.options
      .slice(0, columns ? undefined : placeOf(applicant, present.entries))
      .forEach((option, place) => {
        reached.push(...(columns?.[place] ?? []));
        if (!this.isUsable(option)) return;
        const [better, worse] = option.filter((entry) => entry >= 0).sort((a, b) => slots[a] - slots[b]);
        const isShared = worse !== undefined && present.schoolOf(better) === present.schoolOf(worse);
        const excuses = [
          ...reached,
          ...(isShared
            ? this.closedTo(worse, better)
            : option.flatMap((entry) => (entry < 0 ? [] : this.closedTo(entry, -1)))),
        ];
        if (isFixed(excuses)) return;
        const blocks = [program.binary(program.startOf(excuses) < 1), 1] as const;
        program.atLeast([...excuses, blocks], 1);
        this.blocking.push(blocks);
      });
  }
}
