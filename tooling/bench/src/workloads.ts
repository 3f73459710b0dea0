// The seeded markets that the benchmarks share.
import type { Problem } from '@smcut/io';
import { generate } from '@smcut/jobs';
import { seededRandom } from '@smcut/lattice';

export interface Workload {
  readonly description: string;
  /** The words that make the command solve it. */
  readonly job: readonly string[];
  /** `scale` multiplies the students of `district`, and the scenarios of the two-stage workloads. */
  make(scale: number): Promise<Problem>;
}

/** The price of a downgrade in every two-stage workload. */
export const LAMBDA = 0.5;

function withDepartures(problem: Problem, count: number, chance: number): Problem {
  const random = seededRandom(1);
  const leavers = ({ length }: readonly string[]): Int32Array =>
    Int32Array.from({ length }, (_, index) => index).filter(() => random() < chance);
  const scenarios = Array.from({ length: count }, () => ({
    absentStudents: leavers(problem.lists.studentIds),
    absentSchools: leavers(problem.lists.schoolIds),
    capacities: [],
  }));
  return { ...problem, twoStage: { ...problem.twoStage, lambda: LAMBDA, scenarios } };
}

/** Pairs in a `city` of so many schools. Students one turn of its ring apart have the same schools nearby. */
export const neighbourFamilies = (turn: number, count: number): number[][] =>
  Array.from({ length: count }, (_, family) => {
    const elder = family + turn * Math.floor(family / turn);
    return [elder, elder + turn];
  });

export const workloads = {
  dense: {
    description: '2,000 × 2,000, complete lists, egalitarian',
    job: ['solve', '--objective', 'egalitarian'],
    make: () => generate('random', { students: 2000 }),
  },
  district: {
    description: '300,000 students, 3,000 schools, lists of 12, egalitarian',
    job: ['solve', '--objective', 'egalitarian'],
    make: (scale) => generate('city', { students: Math.round(300_000 * scale) }),
  },
  deep: {
    description: '512 × 512 with 130,816 rotations, random pair costs',
    job: ['solve', '--objective', 'weighted'],
    make: () => generate('irving-leather', { students: 512, costs: true }),
  },
  paper: {
    description: '50 × 50, 50,000 scenarios, 25% leave',
    job: ['two-stage'],
    make: async (scale) => withDepartures(await generate('random', { students: 50 }), 50_000 * scale, 0.25),
  },
  wide: {
    description: '500 × 500, 2,000 scenarios, 2% leave',
    job: ['two-stage'],
    make: async (scale) => withDepartures(await generate('random', { students: 500 }), 2000 * scale, 0.02),
  },
  city: {
    description: '30,000 students, 300 schools, 300 scenarios, 1% leave',
    job: ['two-stage'],
    make: async (scale) => withDepartures(await generate('city', { students: 30_000 }), 300 * scale, 0.01),
  },
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof workloads;
