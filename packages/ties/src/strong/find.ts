import type { Solver } from '@smcut/exact';
import { Market, Matching, refuseNearMisses, studentOptimalMatching } from '@smcut/lattice';
import { TiesError } from '../errors.js';
import { Tied } from '../tied.js';
import { blockingPairsOf, checkNotion, type Notion } from './blocking.js';
import { writeNotion } from './program.js';
import { byProposals } from './proposals.js';

export interface NotionOptions {
  /** In seconds, for the integer program that supervisors need. @defaultValue none */
  readonly timeLimit?: number;
  /** @defaultValue HiGHS on the calling thread */
  readonly solver?: Solver;
  readonly signal?: AbortSignal;
}

async function byProgram(
  tied: Tied,
  notion: Notion,
  { timeLimit = Infinity, solver, signal }: NotionOptions,
): Promise<Int32Array | null> {
  const { localSolver, ProgramBuilder } = await import('@smcut/exact');
  const program = new ProgramBuilder();
  const excuse = writeNotion(program, tied, notion);
  const { values, optimal } = await (solver ?? localSolver()).solve(
    program.minimising([[excuse, 1]]),
    { seconds: timeLimit, nodes: Infinity },
    signal,
  );
  if (!values || values[excuse] > 0.5) {
    if (optimal) return null;
    throw new TiesError(`${notion} stability was neither met nor ruled out in time; raise \`timeLimit\``, {
      code: 'none-found',
      option: 'timeLimit',
    });
  }
  const held = new Int32Array(tied.market.studentCount).fill(-1);
  tied.studentOf.forEach((student, entry) => values[entry] > 0.5 && (held[student] = entry));
  return held;
}

/**
 * A strongly stable or a super-stable matching, or null if there is none. Without supervisors it takes polynomial
 * time, and is the one that students like best.
 * @throws TiesError for reserved seats, and with the code `none-found` if the time ran out.
 */
export async function stableUnder(
  market: Market,
  notion: Notion,
  options: NotionOptions = {},
): Promise<Matching | null> {
  refuseNearMisses(options, ['timeLimit', 'solver', 'signal'], TiesError);
  options.signal?.throwIfAborted();
  checkNotion(market, notion);
  const tied = new Tied(market);
  const meets = (matching: Matching): boolean => blockingPairsOf(matching, notion).length === 0;
  // Where few ties matter, the lottery's matching has the notion already.
  const plain = market.supervisors && studentOptimalMatching(market);
  if (plain && meets(plain)) return plain;
  const held = plain ? await byProgram(tied, notion, options) : byProposals(tied, notion);
  return held && meets(tied.matchingOf(held)) ? tied.matchingOf(held) : null;
}
