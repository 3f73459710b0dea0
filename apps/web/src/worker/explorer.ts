import type { OutputTable, Problem } from '@smcut/io';
import {
  check,
  type CheckResult,
  type Explorable,
  explorablesFor,
  lattice as latticeJob,
  type LatticeResult,
  summarize,
  type Summary,
} from '@smcut/jobs';
import { counted, drawDigraph, drawOrder, drawSummary, type Markup } from '@smcut/jobs/report';
import { Matching, type Move, type Sublattice } from '@smcut/lattice';
import { CutDigraph, expand } from '@smcut/representability';
import { drawProof, type Proof, proofOf, proofTables } from './certificate.js';
import { latticeOf } from './lattice.js';
import { type Rankings, rankingsOf } from './rankings.js';
import { search } from './search.js';

type Goal = Pick<Explorable, 'isTerm'> & Awaited<ReturnType<Explorable['open']>>;

interface Verdict {
  /** Null when it could not be decided. */
  readonly representable: boolean | null;
  readonly verdict: string;
  readonly reasons: Markup;
  /** The certificate, where it is not representable. */
  readonly proof?: Markup;
}

/** Rotations are numbered from 1, and sets of them are in rising order. */
export interface Survey extends Verdict {
  /** The objective's name. */
  readonly goal: string;
  readonly drawings: Markup;
  /** For each rotation, those that it needs. */
  readonly requires: readonly (readonly number[])[];
  readonly optimum: readonly number[];
  readonly least: number;
  /** False if the time limit came first. */
  readonly optimal: boolean;
}

export interface Visit {
  readonly eliminated: readonly number[];
  readonly cost: number;
  readonly moved: number;
  readonly movable: number;
  readonly rankings: Rankings;
  /** Who changed seats on the way here. */
  readonly step: readonly Move[];
  /** The drawing, with this matching's cut, or why there is none. */
  readonly digraph: Markup | string;
}

const MOST_DIGRAPH = { rotations: 24, arcs: 120 };
/** Seats and rotations looked at in one check, which keeps it to a second or two. */
const CHECK_EFFORT = 2_500_000;

function reasonFor({ representable, feasible, linear }: CheckResult, isSumOfTerms?: boolean): string {
  if (isSumOfTerms) return 'it is a sum of terms that are representable in every market';
  if (representable === null) return 'a sample proves nothing';
  if (feasible <= 1) return 'there is nothing to choose';
  return linear
    ? 'a cost for each pair gives the objective on every stable matching'
    : 'a minimum cut finds the optimum, though no costs on pairs give this objective';
}

/** Walks the lattice of one problem. Its forced and forbidden pairs play no part. */
export class Explorer {
  private readonly lattice: Sublattice;
  /** The students with more than one stable school. */
  private readonly movable: readonly number[];
  private overview?: LatticeResult;
  private readonly digraphs = new Map<string, CutDigraph | string>();

  constructor(private readonly problem: Problem) {
    this.lattice = latticeOf(problem);
    this.movable = [...new Set(this.lattice.poset.moveStudent)].sort((a, b) => a - b);
  }

  stableSchools(student: string): string[] {
    return this.lattice.schoolsOf(student);
  }

  private matchingOf(eliminated: readonly number[]): Matching {
    return this.lattice.matchingOf(this.lattice.closureOf(eliminated.map((rotation) => rotation - 1)));
  }

  private async open(name: string): Promise<Goal> {
    const found = explorablesFor(this.problem).find((known) => known.name === name);
    if (!found) throw new Error(`This market has no data for the objective “${name}”.`);
    return { isTerm: found.isTerm, ...(await found.open(this.problem)) };
  }

  async survey(name: string): Promise<Survey> {
    const goal = await this.open(name);
    const overview = (this.overview ??= latticeJob(this.problem, { poset: true, budget: 100_000 }));
    const { evaluate, minimize } = goal;
    const { matching, optimal } = await minimize(this.lattice, search);
    const optimum = [...(this.lattice.closedSetOf(matching) ?? [])].flatMap((mark, index) =>
      mark ? index + 1 : [],
    );
    const cost = (eliminated: readonly number[]): number => evaluate(this.matchingOf(eliminated));
    const verdict = this.check(goal);

    this.digraphs.set(name, this.digraphOf(goal, verdict.representable));
    return {
      goal: name,
      drawings: drawOrder(overview, { cost, optimum }),
      requires: overview.poset?.map(({ requires }) => requires) ?? [],
      optimum,
      least: evaluate(matching),
      optimal,
      ...verdict,
    };
  }

  /** @param before Where the walk was one step ago. */
  async visit(name: string, eliminated: readonly number[], before = eliminated): Promise<Visit> {
    const goal = await this.open(name);
    const { market, poset } = this.lattice;
    const [matching, previous] = [this.matchingOf(eliminated), this.matchingOf(before)];
    // A new worker, after a cancellation, has not seen the survey.
    const digraph = this.digraphs.get(name) ?? this.digraphOf(goal, this.check(goal).representable);
    this.digraphs.set(name, digraph);
    return {
      eliminated,
      cost: goal.evaluate(matching),
      moved: this.movable.filter((student) => matching.entries[student] !== poset.firstEntries[student])
        .length,
      movable: this.movable.length,
      rankings: rankingsOf(this.lattice, matching, this.movable),
      step: this.movable
        .filter((student) => matching.schools[student] !== previous.schools[student])
        .map((student) => ({
          student: market.studentIds[student],
          from: market.schoolIds[previous.schools[student]],
          to: market.schoolIds[matching.schools[student]],
        })),
      digraph: typeof digraph === 'string' ? digraph : drawDigraph(digraph, eliminated),
    };
  }

  /** The whole certificate against an objective, as sheets. */
  async certificate(name: string): Promise<OutputTable[]> {
    const { proof } = this.examine(await this.open(name));
    if (!proof) throw new Error('There is no certificate against this objective.');
    return proofTables(proof);
  }

  private examine({ evaluate }: Goal): { result: CheckResult; proof?: Proof } {
    const { market, poset } = this.lattice;
    const objective = (seats: Map<string, string | null>): number => evaluate(Matching.from(market, seats));
    const budget = Math.max(
      16,
      Math.min(20_000, Math.floor(CHECK_EFFORT / (market.studentCount + poset.count))),
    );
    const result = check(this.problem, { objective }, { budget });
    const { certificate } = result;
    return {
      result,
      proof: certificate ? proofOf(certificate, this.matchingOf([]).toJSON(), objective) : undefined,
    };
  }

  private check(goal: Goal): Verdict {
    const { result, proof } = this.examine(goal);
    const known = goal.isTerm && result.representable === null;
    const headline = known
      ? 'Representable, by construction'
      : summarize({ ...result, constant: false }).headline;
    // The command's facts advise on modules, which the page lacks, and cut the certificate short.
    const facts: Summary['facts'] = [
      ['Reason', proof?.fault ?? reasonFor(result, known)],
      [
        'Examined',
        `${counted(result.examined, 'stable matching')}${result.representable === null ? ' without a fault; there are too many to see all' : ''}`,
      ],
    ];
    return {
      representable: known || result.representable,
      verdict: headline,
      reasons: drawSummary({ headline, facts, sections: [] }),
      proof: proof && drawProof(proof),
    };
  }

  private digraphOf(goal: Goal, representable: boolean | null): CutDigraph | string {
    const { count } = this.lattice.poset;
    if (representable === false)
      return 'No digraph has this objective as its cuts. The certificate shows why.';
    if (count === 0) return 'There are no rotations, so there is nothing to cut.';
    if (count > MOST_DIGRAPH.rotations)
      return `With a node for each of ${counted(count, 'rotation')}, it is too large to draw.`;
    if (!representable) return 'It is drawn only for an objective that is proved representable.';
    const digraph = CutDigraph.of(expand(this.lattice, goal.evaluate));
    const arcs = Array.from(digraph.network.capacity).filter(Number.isFinite).length;
    return arcs > MOST_DIGRAPH.arcs ? `With ${arcs} finite arcs, it is too large to draw.` : digraph;
  }
}
