const TURN_MS = 20;

/** Lets a long loop share its thread: `if (pace.isDue) await pace.pause()`. */
export class Pace {
  private dueAt: number;

  /** @param isShared Whether the caller has other things to do, such as to serve requests or to abort. */
  constructor(
    isShared: boolean,
    private readonly signal?: AbortSignal,
  ) {
    this.dueAt = isShared ? performance.now() + TURN_MS : Infinity;
  }

  get isDue(): boolean {
    return performance.now() > this.dueAt;
  }

  async pause(): Promise<void> {
    await new Promise((resume) => setTimeout(resume));
    this.signal?.throwIfAborted();
    this.dueAt = performance.now() + TURN_MS;
  }
}
