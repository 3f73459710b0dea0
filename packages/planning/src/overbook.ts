// More offers than seats, where each student declines independently.
import { refuseNearMisses, requireOneSeat, seededRandom, type Market } from '@smcut/lattice';
import { PlanningError, requireChance, requireWhole } from './errors.js';
import { deferredAcceptanceOn, pacer, type Assign, type Seats, type WorkOptions } from './seats.js';

export interface OverbookOptions extends WorkOptions {
  /** For all schools, or for each. */
  readonly declineRate: number | ArrayLike<number>;
  /** The greatest chance allowed that more accept at a school than it has seats. */
  readonly risk: number;
  /** @defaultValue deferred acceptance */
  readonly assign?: Assign;
  /** How many students move when these decline, and free seats up to the market's capacities are offered on. Without it nothing is simulated. */
  readonly movesAfter?: (seats: Seats, declines: number[]) => number;
  /** Simulated rounds of declines. @defaultValue 200, and fewer in a market of over 10,000 students */
  readonly draws?: number;
  /** @defaultValue 0 */
  readonly seed?: number;
}

export interface Overbooking {
  /** For each school, the most offers that keep to the risk. */
  readonly offers: Float64Array;
  /** With those offers, and with no more offers than seats. */
  readonly seats: Seats;
  readonly plain: Seats;
  /** For each school, the chance that more accept than it has seats, given the offers that it could in fact make. */
  readonly overflow: Float64Array;
  /** Means over the simulated rounds. `excess` counts the students beyond the seats, at all schools together. */
  readonly simulated: {
    readonly draws: number;
    readonly movesWithout: number;
    readonly moves: number;
    readonly excess: number;
  } | null;
}

/** A school with more seats has no limit to speak of, and gets no extra offers. */
const MOST_SEATS = 1e6;
const MOST_OFFERS = 1e8;

/** The chance that more than `seats` accept, which is that fewer than `offers - seats` decline. */
export function overflowChance(seats: number, offers: number, declineRate: number): number {
  if (offers <= seats) return 0;
  if (declineRate === 0) return 1;
  // The terms are summed from none declining, in logarithms since the first ones are too small for a number.
  let [logTerm, sum] = [offers * Math.log1p(-declineRate), 0];
  for (let declines = 0; declines < offers - seats; declines++) {
    sum += Math.exp(logTerm);
    logTerm += Math.log(((offers - declines) / (declines + 1)) * (declineRate / (1 - declineRate)));
  }
  return Math.min(1, sum);
}

/**
 * The most offers for which more than `seats` accept with a chance of at most `risk`.
 * @throws PlanningError
 */
export function offersFor(seats: number, declineRate: number, risk: number): number {
  requireChance('declineRate', declineRate);
  requireChance('risk', risk);
  if (seats > MOST_SEATS || risk === 0) return seats;
  const isSafe = (offers: number): boolean =>
    overflowChance(seats, offers, declineRate) <= risk * (1 + 1e-12);
  let [safe, step] = [seats, 1];
  for (; isSafe(safe + step); step *= 2) {
    safe += step;
    if (safe > MOST_OFFERS)
      throw new PlanningError(`at a \`declineRate\` of ${declineRate}, there is no end to the offers`, {
        option: 'declineRate',
      });
  }
  while ((step = Math.floor(step / 2)) > 0) if (isSafe(safe + step)) safe += step;
  return safe;
}

function admittedTo(seats: Seats, schoolCount: number): Float64Array {
  const counts = new Float64Array(schoolCount);
  for (const school of seats) if (school >= 0) counts[school]++;
  return counts;
}

/** @throws PlanningError */
export async function overbook(market: Market, options: OverbookOptions): Promise<Overbooking> {
  requireOneSeat(market, 'planning');
  refuseNearMisses(
    options,
    ['declineRate', 'risk', 'assign', 'movesAfter', 'draws', 'seed', 'signal', 'onProgress'],
    PlanningError,
  );
  const { declineRate, risk, movesAfter, seed = 0, assign = deferredAcceptanceOn(market) } = options;
  const { draws = Math.max(5, Math.min(200, Math.floor(2e6 / (market.studentCount + 1)))) } = options;
  requireWhole('draws', draws, 1, 1e6);
  requireChance('risk', risk);
  const pace = pacer(options);
  const { capacities, schoolCount } = market;
  const rateAt = (school: number): number =>
    typeof declineRate === 'object' ? declineRate[school] : declineRate;
  const offers = capacities.map((seats, school) => offersFor(seats, rateAt(school), risk));
  const [plain, seats] = [await assign({}), await assign({ capacities: offers })];
  const admitted = admittedTo(seats, schoolCount);
  const overflow = capacities.map((capacity, school) =>
    overflowChance(capacity, admitted[school], rateAt(school)),
  );
  if (!movesAfter) return { offers, seats, plain, overflow, simulated: null };

  const sums = { movesWithout: 0, moves: 0, excess: 0 };
  for (let draw = 0; draw < draws; draw++) {
    // Both plans meet the same students' whims.
    const random = seededRandom(seed, draw);
    const whims = Float64Array.from(seats, random);
    const declinesIn = (own: Seats): number[] =>
      [...own.keys()].filter((student) => own[student] >= 0 && whims[student] < rateAt(own[student]));
    const [declines, staying] = [declinesIn(seats), admitted.slice()];
    for (const student of declines) staying[seats[student]]--;
    sums.excess += staying.reduce((sum, count, school) => sum + Math.max(0, count - capacities[school]), 0);
    sums.moves += movesAfter(seats, declines);
    sums.movesWithout += movesAfter(plain, declinesIn(plain));
    await pace(draw + 1, draws);
  }
  return {
    offers,
    seats,
    plain,
    overflow,
    simulated: {
      draws,
      movesWithout: sums.movesWithout / draws,
      moves: sums.moves / draws,
      excess: sums.excess / draws,
    },
  };
}
