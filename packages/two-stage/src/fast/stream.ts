// Runs a task over all scenarios. Every thread, the calling one too, claims chunks from one counter.
import { Market, type MarketLists, refuseNearMisses } from '@smcut/lattice';
import { TwoStageError } from '../errors.js';
import type { Model } from './model.js';
import type { Source } from '../source.js';
import type { Tables } from './scenario-solver.js';
import { type ChunkOf, type Task, type Worker, workerFor } from './tasks.js';

/** Threads to share work with. `threadPool` in `@smcut/two-stage/threads` makes them. */
export interface Threads {
  /** How many there are, the calling one included. */
  readonly size: number;
  /** @internal */
  run(job: Job): Promise<Share>;
}

export interface RunOptions {
  /** Called every few hundredths of a second, and at the end. */
  readonly onProgress?: (progress: { done: number; total: number }) => void;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Unused with reserves or supervisors, for sampler functions, and for second-stage costs that are not sums over pairs. */
  readonly threads?: Threads;
}

/** The cells of a job's counters. */
const NEXT_CHUNK = 0;
const SCENARIOS_DONE = 1;

export interface Job {
  readonly lists: MarketLists;
  /** They differ from what the lists give, if the market is restricted to some entries. */
  readonly slots: Int32Array;
  readonly absentStudents: number[];
  readonly tables: Tables;
  readonly task: Task;
  readonly chunkSize: number;
  readonly counters: Int32Array;
}

/** What one thread did. `chunks` has gaps where others worked. */
export interface Share {
  readonly chunks: ChunkOf<Task>[];
  readonly counts: Float64Array;
}

/** About this many list entries, summed over scenarios, make a chunk of a few milliseconds. */
const CHUNK_WORK = 2 ** 20;
const PAUSE_EVERY_MS = 40;

const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume));

/** Does the next chunk. Returns false if none is left. */
function step({ counters, chunkSize, tables }: Job, worker: Worker, chunks: ChunkOf<Task>[]): boolean {
  const chunk = Atomics.add(counters, NEXT_CHUNK, 1);
  const first = chunk * chunkSize;
  const end = Math.min(first + chunkSize, tables.source.count);
  if (first >= end) return false;
  chunks[chunk] = worker.run(first, end);
  Atomics.add(counters, SCENARIOS_DONE, end - first);
  return true;
}

/** The life of a worker thread. */
export function help(job: Job): Share {
  const market = Market.fromSlots(job.lists, job.slots).subMarket({ absentStudents: job.absentStudents });
  const worker = workerFor(market, job.tables, job.task);
  const chunks: ChunkOf<Task>[] = [];
  while (step(job, worker, chunks));
  return { chunks, counts: worker.counts };
}

function jobOf(
  { market, unit, costs, scores, secondCost }: Model,
  source: Source,
  task: Task,
): Omit<Job, 'counters'> {
  const { preferences, priorities, capacities, absent } = market;
  const term = secondCost.pairCost ? undefined : secondCost;
  const passes =
    (task.kind === 'answer' ? task.questions.length : 1) * (term ? 16 : 1) * (source.tree?.size ?? 1);
  return {
    lists: { preferences, priorities, capacities },
    slots: market.slots,
    absentStudents: absent.includes(1) ? [...absent.keys()].filter((student) => absent[student]) : [],
    tables: { source, unit, costs, scores, term },
    task,
    chunkSize: Math.ceil(CHUNK_WORK / (passes * (costs.length + 256))),
  };
}

export async function stream<T extends Task>(
  model: Model,
  source: Source,
  task: T,
  options: RunOptions,
): Promise<{ chunks: ChunkOf<T>[]; counts: Float64Array }> {
  refuseNearMisses(options, ['onProgress', 'signal', 'threads'], TwoStageError);
  const { onProgress, signal, threads } = options;
  signal?.throwIfAborted();
  const plan = jobOf(model, source, task);
  const portable = !plan.tables.term && !model.market.choice && source.changes.kind !== 'sampler';
  const helperCount =
    threads && portable ? Math.min(threads.size - 1, Math.floor(source.count / plan.chunkSize / 8)) : 0;
  const job = {
    ...plan,
    counters: new Int32Array(helperCount > 0 ? new SharedArrayBuffer(8) : new ArrayBuffer(8)),
  };
  const helping = Promise.all(Array.from({ length: helperCount }, () => (threads as Threads).run(job)));
  // A helper's failure is reported once this thread has stopped too.
  helping.catch(() => {});

  const worker = workerFor(model.market, job.tables, task);
  const chunks: ChunkOf<Task>[] = [];
  const report = (): void =>
    onProgress?.({ done: Atomics.load(job.counters, SCENARIOS_DONE), total: source.count });
  try {
    let pauseAt = performance.now() + (helperCount > 0 ? 0 : PAUSE_EVERY_MS);
    do {
      if (performance.now() < pauseAt || !(signal || onProgress || helperCount > 0)) continue;
      report();
      await pause();
      signal?.throwIfAborted();
      pauseAt = performance.now() + PAUSE_EVERY_MS;
    } while (step(job, worker, chunks));
  } finally {
    // Leaves no chunk for the helpers.
    Atomics.store(job.counters, NEXT_CHUNK, source.count);
  }
  for (const share of await helping) {
    share.chunks.forEach((chunk, index) => (chunks[index] = chunk));
    for (let i = 0; i < share.counts.length; i++) worker.counts[i] += share.counts[i];
  }
  report();
  return { chunks: chunks as ChunkOf<T>[], counts: worker.counts };
}

/** Options for one pass of a longer run, which has done `before` of its `total` scenarios. */
export function asPartOf(options: RunOptions, before: number, total: number): RunOptions {
  const { onProgress } = options;
  return { ...options, onProgress: onProgress && (({ done }) => onProgress({ done: before + done, total })) };
}
