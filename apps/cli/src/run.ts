import { basename, dirname, join, sep } from 'node:path';
import {
  InputError,
  lotteryTable,
  type NamedBytes,
  type Note,
  type Problem,
  readMatching,
  readProblem,
  roles,
  writeCsv,
  writeWorkbook,
} from '@smcut/io';
import { documentOf, type JobOptions, type Result, rewordNote } from '@smcut/jobs';
import { Inputs } from './files.js';
import type { Flags } from './flags.js';
import { type Contents, Outputs, type Target, writeAll } from './outputs.js';
import { jsonPieces, type OwnFormats, render, textOf } from './render.js';
import { print, tell } from './terminal.js';
import { asFlag } from './wording.js';

/** @param folder The one that the user named, which need not be repeated before each of its files. */
export function tellNotes(notes: readonly Note[], folder?: string): void {
  for (const note of notes) {
    const line = rewordNote(note, asFlag);
    const text = folder ? line.replaceAll(folder, '') : line;
    tell(`${note.level === 'info' ? 'note' : note.level}: ${text}`);
  }
}

export function noteUnusedConstraints({ forced, forbidden }: Problem): void {
  if (forced.students.length + forbidden.students.length > 0)
    tell("note: this command leaves the problem's forced and forbidden pairs aside");
}

/** One run of a command: name the inputs, claim the outputs, read, and deliver the result. */
export class Run {
  readonly inputs = new Inputs();
  readonly timings = { readMs: 0, solveMs: 0 };
  targets: Target[] = [];
  private lottery?: Target;
  private problem?: Problem;
  private title?: string;

  constructor(
    private readonly flags: Flags,
    private readonly formats: readonly string[],
  ) {}

  /** Node loads its clock on first use, so that is left until timings are asked for. */
  get onTiming(): JobOptions['onTiming'] {
    return this.flags.timings ? (solveMs) => (this.timings.solveMs = solveMs) : undefined;
  }

  /** Call it once every input is named. */
  claimOutputs(): void {
    const { out = [], saveLottery } = this.flags;
    const outputs = new Outputs(this.inputs);
    this.targets = out.map((name) => outputs.claim(name, this.formats));
    if (saveLottery !== undefined) this.lottery = outputs.claim(saveLottery, ['csv', 'xlsx']);
  }

  writes(...formats: string[]): boolean {
    return this.targets.some(({ format }) => formats.includes(format));
  }

  async reading<T>(read: () => T | Promise<T>): Promise<T> {
    if (!this.flags.timings) return read();
    const began = performance.now();
    const value = await read();
    this.timings.readMs += performance.now() - began;
    return value;
  }

  /** Claims the outputs too, so name any other input first. */
  async readProblem(input: string | undefined): Promise<Problem> {
    const { flags, inputs } = this;
    const tables = roles.flatMap((role) =>
      flags[role] === undefined ? [] : [[role, inputs.file(flags[role])] as const],
    );
    if (input === undefined && tables.length === 0)
      throw new InputError('name a problem file or a folder of tables, or give --preferences and --schools');
    const files = input === undefined ? [] : inputs.fileOrFolder(input, tables.length === 0);
    this.title = input && basename(input);
    this.claimOutputs();
    const { problem, notes } = await this.reading(() =>
      readProblem(
        { files, ...Object.fromEntries(tables) },
        { ...flags, scores: flags.scoresIn ?? flags.scores },
      ),
    );
    tellNotes(notes, files.length > 1 ? join(dirname(files[0].name), sep) : undefined);
    return (this.problem = problem);
  }

  async readMatching(file: NamedBytes, problem: Problem): ReturnType<typeof readMatching> {
    const matching = await this.reading(() => readMatching(file, problem, { encoding: this.flags.encoding }));
    tellNotes(matching.notes);
    return matching;
  }

  /** Writes these files, and the lottery if it was asked for. */
  async write(files: readonly (readonly [Target, Contents])[]): Promise<void> {
    const { lottery, problem } = this;
    if (!lottery || !problem) return writeAll(files);
    if (!problem.lottery) tell(`note: no lottery was drawn, so ${lottery.name} has no rows`);
    const table = lotteryTable(problem);
    writeAll([
      ...files,
      [lottery, await (lottery.format === 'csv' ? writeCsv(table) : writeWorkbook([table]))],
    ]);
  }

  /** @param piped Print this one of the command's own formats, and send the summary to standard error. */
  async deliver(answer: Result, own: OwnFormats = {}, piped?: string): Promise<void> {
    const { json, timings } = this.flags;
    const result = timings && json ? { ...answer, timings: this.timings } : answer;
    const document = documentOf(result, { problem: this.problem, wording: asFlag });
    const files: [Target, Contents][] = [];
    for (const target of this.targets) {
      const contents = await render(result, document, target.format, { title: this.title, own });
      if (contents === null)
        tell(`note: ${target.name} was not written, as this answer has nothing to put in it`);
      else files.push([target, contents]);
    }
    await this.write(files);
    process.exitCode = document.refusal ? 1 : 0;
    if (json) {
      for (const piece of jsonPieces(result)) await print(piece);
      return;
    }

    const text = textOf(result, document, {
      seats: files.length === 0,
      timings: timings ? this.timings : undefined,
    });
    if (piped) tell(text.trimEnd());
    await print(piped ? ((await own[piped]?.()) ?? '') : text);
  }
}
