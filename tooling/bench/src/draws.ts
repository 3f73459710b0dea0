// Trials of one lottery after another, on `city` with four tiers.
import { marketOf } from '@smcut/admissions';
import { type Problem, withLottery } from '@smcut/io';
import { chances as chancesJob, compile, generate } from '@smcut/jobs';
import { studentOptimalMatching } from '@smcut/lattice';
import { chances } from '@smcut/planning';
import type { Work } from './trials.js';

/** Without its lottery numbers, so that each tier is a tie. */
async function tieredCity(): Promise<Problem> {
  const city = await generate('city', { students: 30_000, tiers: 4 });
  const rules = { ...city.rules, students: { tier: city.rules?.students?.tier } };
  return withLottery({ ...city, rules }, undefined);
}

/** On one market that is already built, and so under one lottery. */
export async function repeatedAcceptance(runs: number): Promise<Work> {
  const market = marketOf(await tieredCity());
  studentOptimalMatching(market);
  return () => {
    let lastSeat = -1;
    for (let run = 0; run < runs; run++) lastSeat = studentOptimalMatching(market).schools[0];
    return lastSeat;
  };
}

/** The first draw, which prepares the others, is part of the set-up. */
export async function furtherDraws(draws: number): Promise<Work> {
  const plan = compile(await tieredCity());
  await plan.run({ seed: 0 });
  return async () => {
    const seatsOfOneStudent = new Set<number>();
    for (let seed = 1; seed <= draws; seed++) seatsOfOneStudent.add((await plan.run({ seed })).schools[0]);
    return seatsOfOneStudent.size;
  };
}

/** The job draws through a compiled plan, and also makes each student's row. */
export async function chancesByJob(draws: number): Promise<Work> {
  const problem = await tieredCity();
  return async () => {
    const result = await chancesJob(problem, { draws });
    if (result.kind !== 'chances' || !result.luck) throw new Error('no lottery was drawn');
    return result.meanUnplaced;
  };
}

export async function chancesByLibrary(draws: number): Promise<Work> {
  const market = marketOf(await tieredCity());
  return async () => {
    const { byEntry } = await chances(market, { draws });
    if (!byEntry.some((chance) => chance > 0 && chance < 1)) throw new Error('the draws are all alike');
    return byEntry[0];
  };
}
