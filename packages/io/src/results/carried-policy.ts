import type { Reporter } from '../notes.js';

/** The policy that a result's table carries under `policy`: JSON in one cell, or in numbered pieces in several. */
export class CarriedPolicy {
  whole?: object;
  private readonly pieces: (string | undefined)[] = [];

  /** A cell that is not ours, as in an office's own column of that name, is passed over. */
  add(cell: string, reporter: Reporter): void {
    if (!/^(\{"|\[\d+,")/.test(cell)) return;
    const value = parsed(cell, reporter);
    if (Array.isArray(value)) this.pieces[Math.min(value[0], 2 ** 20)] = value[1];
    else this.whole = value;
  }

  finish(reporter: Reporter): object | undefined {
    return this.pieces.length > 0
      ? parsed(Array.from(this.pieces, (piece) => piece ?? '\n').join(''), reporter)
      : this.whole;
  }
}

function parsed(text: string, reporter: Reporter): object {
  try {
    return JSON.parse(text) as object;
  } catch {
    return reporter.fail(
      'the column "policy" has been cut or changed; restore it, or clear it and give `policy`',
    );
  }
}
