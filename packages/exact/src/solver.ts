import type { Highs } from 'highs';
import type { Program } from './program.js';

export interface Limits {
  /** Infinity if there is no limit. */
  readonly seconds: number;
  /** Branch-and-bound nodes. Unlike time, this gives the same answer on every run. */
  readonly nodes: number;
}

export interface Outcome {
  /** The best solution found, if any. */
  readonly values: ArrayLike<number> | null;
  /** No solution costs less. It is -Infinity if nothing is known. */
  readonly bound: number;
  readonly optimal: boolean;
}

/**
 * Where integer programs are solved: `localSolver`, `threadSolver` from `@smcut/exact/threads`, or your own.
 * Its solutions are checked before they are used, and its bounds are believed.
 */
export interface Solver {
  /** Whether it works on the calling thread or elsewhere. */
  readonly kind: 'local' | 'thread';
  solve(program: Program, limits: Limits, signal?: AbortSignal): Promise<Outcome>;
}

/** HiGHS's own default, times a coefficient of a million, lets a row be broken by a whole unit. */
const FEASIBILITY = 1e-8;

export async function loadHighs(wasmUrl?: string): Promise<Highs> {
  const { default: load } = await import('highs');
  return load(wasmUrl === undefined ? {} : { locateFile: () => wasmUrl });
}

/** Runs HiGHS, and tells `onProgress` of each better solution or bound in case it is stopped. */
export function runHighs(
  highs: Highs,
  program: Program,
  { seconds, nodes }: Limits,
  onProgress?: (outcome: Outcome) => void,
): Outcome {
  const { cost, rows } = program;
  const size = { numCols: cost.length, numRows: rows.limit.length };
  const { callbackType, modelStatus } = highs.constants;
  const model = highs.createModel({
    ...size,
    offset: program.offset,
    colCost: cost,
    colLower: program.lower,
    colUpper: program.upper,
    rowLower: rows.limit.map(() => -Infinity),
    rowUpper: rows.limit,
    matrix: { ...size, format: 'csr', starts: rows.start, indices: rows.columns, values: rows.values },
    integrality: Int32Array.from(program.integer),
  });
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: FEASIBILITY });
    if (seconds < Infinity) model.options.set('time_limit', seconds);
    if (nodes < Infinity) model.options.set('mip_max_nodes', nodes);
    model.setSolution({ colValue: program.start });
    let values: Outcome['values'] = null;
    let bound = -Infinity;
    const note = (data: { mip_dual_bound?: number; mip_solution?: ArrayLike<number> }): undefined => {
      if (!data.mip_solution && !((data.mip_dual_bound ?? bound) > bound)) return;
      values = data.mip_solution ?? values;
      // A solution that is handed in is announced before there is any bound.
      if (!data.mip_solution) bound = data.mip_dual_bound ?? bound;
      onProgress?.({ values, bound, optimal: false });
    };
    const status = model.run({
      [callbackType.mipImprovingSolution]: ({ data }) => note(data),
      [callbackType.mipInterrupt]: ({ data }) => note(data),
    }).modelStatus;
    const optimal = status === modelStatus.optimal;
    const stopped = status === modelStatus.timeLimit || status === modelStatus.solutionLimit;
    // Without integer columns HiGHS keeps no such bound, and only an optimum gives one.
    if (!program.integer.includes(1))
      bound = optimal ? Number(model.info.get('objective_function_value')) : -Infinity;
    else if (optimal || stopped) bound = Math.max(bound, Number(model.info.get('mip_dual_bound')));
    return { values: optimal ? model.getSolution().colValue : values, bound, optimal };
  } finally {
    model.dispose();
  }
}

/**
 * Solves on the calling thread, which it blocks. HiGHS may overrun a time limit on a large program.
 * @param wasmUrl Where a bundler has put `highs.wasm`.
 */
export function localSolver(wasmUrl?: string): Solver {
  let highs: Promise<Highs> | undefined;
  return {
    kind: 'local',
    async solve(program, limits, signal) {
      signal?.throwIfAborted();
      highs ??= loadHighs(wasmUrl).catch((error: unknown) => {
        highs = undefined;
        throw error;
      });
      return runHighs(await highs, program, limits);
    },
  };
}
