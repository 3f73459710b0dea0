/** Objectives that are no sum over pairs, written so that an integer program can prove them without rotations. */
import type { Problem } from '@smcut/io';
import type { Market } from '@smcut/lattice';
import type { Formula, PairSum } from '@smcut/ties';

interface Seat {
  readonly entry: number;
  readonly studentRank: number;
  readonly schoolRank: number;
}

/** The entry that always counts 1. */
const CONSTANT = -1;

/** For each student, the seats that they could hold. */
function seatsOf(market: Market): Seat[][] {
  const { start } = market.preferences;
  return market.studentIds.map((_, student) => {
    const seats: Seat[] = [];
    for (let entry = start[student]; !market.absent[student] && entry < start[student + 1]; entry++)
      if (market.isAcceptable(entry))
        seats.push({
          entry,
          studentRank: market.studentRank(student, entry),
          schoolRank: market.schoolRank(entry),
        });
    return seats;
  });
}

const sumOver = (seats: readonly Seat[], cost: (seat: Seat) => number): PairSum =>
  seats.map((seat) => [seat.entry, cost(seat)]);

const largestOf = (sums: readonly PairSum[]): Formula => [{ weight: 1, of: sums }];

export function worstRank(market: Market): Formula[] {
  const worseSide = ({ studentRank, schoolRank }: Seat): number => Math.max(studentRank, schoolRank);
  return [largestOf([[], ...seatsOf(market).map((seats) => sumOver(seats, worseSide))])];
}

export function largerSide(market: Market): Formula[] {
  const seats = seatsOf(market).flat();
  return [largestOf([sumOver(seats, (seat) => seat.studentRank), sumOver(seats, (seat) => seat.schoolRank)])];
}

export function gapBetweenSides(market: Market): Formula[] {
  const seats = seatsOf(market).flat();
  // The zero changes no value, and gives the solver a bound.
  const gaps = [1, -1].map((sign) => sumOver(seats, (seat) => sign * (seat.studentRank - seat.schoolRank)));
  return [largestOf([...gaps, []])];
}

/** `sign` times the count of each rank on both sides, best rank first. */
export function rankCounts(market: Market, sign: number): Formula[] {
  const counts: [entry: number, coefficient: number][][] = [];
  for (const { entry, studentRank, schoolRank } of seatsOf(market).flat())
    for (const rank of new Set([studentRank, schoolRank]))
      (counts[rank] ??= []).push([entry, studentRank === schoolRank ? 2 * sign : sign]);
  return counts.flatMap((count) => [largestOf([count])]);
}

/** A family costs 1, less 1 at the school where even its least present member is. */
export function familiesApart(market: Market, { siblings }: Problem): Formula[] {
  const seats = seatsOf(market);
  const schools = market.preferences.items;
  const families = siblings
    .map((family) => [...new Set(family)].filter((student) => !market.absent[student]))
    .filter((members) => members.length > 1);
  const together = families.flatMap((members) =>
    seats[members[0]]
      .map(({ entry }) =>
        members.flatMap((member) => seats[member].filter((seat) => schools[seat.entry] === schools[entry])),
      )
      .filter((shared) => shared.length === members.length)
      .flatMap((shared) => largestOf(shared.map(({ entry }) => [[entry, -1]]))),
  );
  return [[...largestOf([[[CONSTANT, families.length]]]), ...together]];
}
