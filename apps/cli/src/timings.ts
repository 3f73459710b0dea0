/** Where a command's time went. The parts add up to all of it, up to the printing of the answer. */
export class Timings {
  /** Loading Node and the command. */
  private readonly startMs = performance.now();
  private readonly parts = { readMs: 0, solveMs: 0, hintMs: 0 };

  readonly onSolved = (solveMs: number): void => void (this.parts.solveMs += solveMs);

  async time<Value>(part: keyof Timings['parts'], work: () => Value | Promise<Value>): Promise<Value> {
    const began = performance.now();
    const value = await work();
    this.parts[part] += performance.now() - began;
    return value;
  }

  /** `reportMs` is the rest: the result's figures, and its files. */
  toJSON(): Record<'readMs' | 'solveMs' | 'hintMs' | 'startMs' | 'reportMs', number> {
    const { startMs, parts } = this;
    return {
      ...parts,
      startMs,
      reportMs: performance.now() - startMs - parts.readMs - parts.solveMs - parts.hintMs,
    };
  }

  toString(): string {
    const { startMs, readMs, solveMs, hintMs, reportMs } = this.toJSON();
    const parts = {
      read: readMs,
      solve: solveMs,
      'look for gains': hintMs,
      start: startMs,
      report: reportMs,
    };
    return Object.entries(parts)
      .flatMap(([verb, ms], index) => (ms > 0 || index < 2 ? `${ms.toFixed(1)} ms to ${verb}` : []))
      .join(', ');
  }
}
