import { basename, dirname, join, sep } from 'node:path';
import { columnsIn, type LotteryOptions } from '@smcut/admissions';
import {
  InputError,
  lotteryTable,
  type Mapping,
  type MatchingFile,
  type NamedBytes,
  type Note,
  type Problem,
  readCarriedPolicy,
  readMatching,
  readProblem,
  tableRoles,
  withLottery,
  withoutSamples,
  writeCsv,
  writeWorkbook,
} from '@smcut/io';
import {
  canBeNameless,
  changedSince,
  describeMapping,
  documentOf,
  mechanisms,
  obstacleTo,
  policyOf,
  readPolicy,
  rewordNote,
  rulesIn,
  withPolicyRules,
  type JobOptions,
  type MechanismOptions,
  type Policy,
  type Result,
} from '@smcut/jobs';
import { counted, type Document, listed, sheetsOf } from '@smcut/report';
import { Inputs } from './files.js';
import { type Flags, mechanismOptionsOf, SAVED_SHEETS } from './flags.js';
import { jsonPieces } from './json.js';
import { noteMechanism, withReserveRule } from './made-with.js';
import { mappingOf } from './mapping.js';
import { type Contents, Outputs, type Target, writeAll } from './outputs.js';
import { type OwnFormats, render, textOf } from './render.js';
import { reportOptionsOf, withoutNames } from './report.js';
import { print, showStatus, tell } from './terminal.js';
import { Timings } from './timings.js';
import { asFlag } from './wording.js';
import { compileSooner } from './workers.js';

const lineOf = (note: Note): string =>
  `${note.level === 'info' ? 'note' : note.level}: ${rewordNote(note, asFlag)}`;

/** @param folder The one that the user named, which need not be repeated before each of its files. */
export function tellNotes(notes: readonly Note[], folder?: string): void {
  for (const line of notes.map(lineOf)) tell(folder ? line.replaceAll(folder, '') : line);
}

export function noteUnusedConstraints({ forced, forbidden }: Problem): void {
  if (forced.students.length + forbidden.students.length > 0)
    tell("note: this command leaves the problem's forced and forbidden pairs aside");
}

/** What a command needs of the reading beyond its flags. */
interface Needs {
  /** Further columns that it reads, and further policies that it will run. */
  readonly columns?: readonly string[];
  readonly others?: readonly Policy[];
  readonly draw?: LotteryOptions;
}

/** One run of a command: name the inputs, claim the outputs, read, and deliver the result. */
export class Run {
  readonly inputs: Inputs;
  /** Node loads its clock on first use, so there is none unless it is asked for. */
  private readonly timings?: Timings;
  /** That of `--policy`, once the problem is read. Its lottery has been drawn by then, and so is left out. */
  private policy?: Policy;
  /** From the flags, and else from the policy. */
  draw: LotteryOptions = {};
  /** The problem before any rule of a policy. */
  asRead!: Problem;
  targets: Target[] = [];
  mapping: Mapping = { tables: [] };
  /** The further columns that the policy and the flags read. */
  private columns: string[] = [];
  private mappingTarget?: Target;
  private lottery?: Target;
  private problem?: Problem;
  private title?: string;
  private sheets: [name: string, target: Target][] = [];
  private readonly notes: string[] = [];

  constructor(
    private readonly flags: Flags,
    private readonly formats: readonly string[],
  ) {
    this.inputs = new Inputs(flags.threads);
    if (flags.timings) this.timings = new Timings();
  }

  /** What every job takes, from the flags and the policy. */
  get options(): MechanismOptions & { policy: Policy | undefined; onTiming: JobOptions['onTiming'] } {
    return { ...mechanismOptionsOf(this.flags), policy: this.policy, onTiming: this.timings?.onSolved };
  }

  /** Call it once every input is named. */
  claimOutputs(): void {
    const { out = [], saveLottery, saveMapping } = this.flags;
    const outputs = new Outputs(this.inputs);
    this.targets = out.map((name) => outputs.claim(name, this.formats));
    if (saveLottery !== undefined) this.lottery = outputs.claim(saveLottery, ['csv', 'xlsx']);
    if (saveMapping !== undefined) this.mappingTarget = outputs.claim(saveMapping, ['json']);
    this.sheets = Object.entries(SAVED_SHEETS).flatMap(([flag, sheet]): typeof this.sheets => {
      const name = this.flags[flag as keyof typeof SAVED_SHEETS];
      return name === undefined ? [] : [[sheet, outputs.claim(name, ['csv'])]];
    });
    const { title, date, names } = this.flags;
    if (((title ?? date) !== undefined || names === false) && !this.writes('html'))
      throw new InputError('--title, --date and --no-names are for the report: add --out report.html');
  }

  /** Whether the result is to have each school's lists. */
  get waitlists(): boolean {
    return (
      Boolean(this.flags.waitlists) ||
      (this.writes('xlsx', 'html') && !obstacleTo('waitlists', this.asRead)) ||
      // Periods and couples have rosters of their own.
      this.sheets.some(
        ([name]) => name !== 'offers' && !(name === 'rosters' && obstacleTo('waitlists', this.asRead)),
      )
    );
  }

  private show(status: string): void {
    if (this.inputs.areLarge) showStatus(status);
  }

  writes(...formats: string[]): boolean {
    return this.targets.some(({ format }) => formats.includes(format));
  }

  async reading<T>(read: () => T | Promise<T>): Promise<T> {
    return this.timings ? this.timings.time('readMs', read) : read();
  }

  /**
   * Claims the outputs too, so name any other input first.
   * @param result One that the command goes on from. Its policy holds, but for what `--policy` says.
   */
  async readProblem(input: string | undefined, result?: NamedBytes, more: Needs = {}): Promise<Problem> {
    const { flags, inputs } = this;
    const tables = tableRoles.flatMap((role) =>
      flags[role] === undefined ? [] : [[role, inputs.file(flags[role])] as const],
    );
    if (input === undefined && tables.length === 0)
      throw new InputError('name a problem file or a folder of tables, or give --preferences and --schools');
    const files = input === undefined ? [] : inputs.fileOrFolder(input, tables.length === 0);
    const lottery = flags.lottery === undefined ? undefined : inputs.file(flags.lottery);
    const given = await mappingOf(
      flags,
      flags.mapping === undefined ? undefined : inputs.file(flags.mapping),
    );
    const stated =
      flags.policy === undefined ? undefined : await readPolicy(inputs.file(flags.policy), flags);
    const { lottery: draw = more.draw, ...policy } = stated?.policy ?? {};
    const { tieBreak = draw?.tieBreak, seed = draw?.seed, familyLottery = draw?.familyLottery } = flags;
    this.draw = { tieBreak, seed, familyLottery };
    this.policy = stated && {
      ...policy,
      ...(policy.reserveRule && flags.reserveRule && { reserveRule: flags.reserveRule }),
    };
    const carried =
      result && (await this.reading(() => readCarriedPolicy(result, { encoding: flags.encoding })));
    const rules = rulesIn({ ...policyOf({ policy: carried }), ...policy });
    const policies = [rules, ...(more.others ?? [])];
    const choices = Object.assign({}, carried, policy, flags, ...policies);
    this.columns = [
      ...policies.flatMap((each) => columnsIn(rulesIn(each))),
      ...mechanisms.flatMap(({ columns = [], options }) =>
        Object.keys(options).some((key) => key in choices) ? columns : [],
      ),
      ...(flags.byGroup ?? []),
      ...(more.columns ?? []),
    ];
    this.title = input && basename(input);
    this.claimOutputs();
    if (inputs.areLarge) compileSooner();
    this.show('Reading…');
    const {
      problem: read,
      notes,
      mapping,
    } = await this.reading(() =>
      readProblem(
        { files, lottery, ...Object.fromEntries(tables) },
        {
          ...flags,
          ...this.draw,
          reserveRule: rules.reserves ? undefined : flags.reserveRule,
          attributes: this.columns,
          isRanked: policies.some(({ priority }) => priority),
          scores: flags.scoresIn ?? flags.scores,
          mapping: given,
          columns: undefined,
          sheet: undefined,
          onPart: (part) => this.show(`Reading the ${part}…`),
        },
      ),
    );
    this.note(notes, files.length > 1 ? join(dirname(files[0].name), sep) : undefined);
    showStatus();
    this.mapping = mapping;
    const apply = (): Problem =>
      withPolicyRules(read, {
        ...rules,
        reserveRule: rules.reserves && (flags.reserveRule ?? policy.reserveRule),
      });
    const problem = await this.reading(() => (stated ? stated.placing(apply) : apply()));
    this.noteWarnings(problem, flags.policy);
    this.asRead = read;
    return (this.problem = problem);
  }

  /** Tells of the rules that are likely to be mistakes. */
  noteWarnings({ rules }: Problem, file?: string): void {
    this.note(
      (rules?.policy?.warnings ?? []).map((message) => ({ level: 'warning', file, message, count: 1 })),
    );
  }

  /** Tells the notes, and keeps them for the report, which is not to show where the files are kept. */
  note(notes: readonly Note[], folder?: string): void {
    tellNotes(notes, folder);
    for (const note of notes) {
      const line = lineOf({ ...note, file: note.file && basename(note.file) });
      this.notes.push(folder ? line.replaceAll(folder, '') : line);
    }
  }

  /** Reads a result. Go on with the problem that comes with it, which has the result's lottery and reserve rule. */
  async readResult(file: NamedBytes, read: Problem): Promise<MatchingFile & { problem: Problem }> {
    const { encoding, lottery } = this.flags;
    const result = await this.reading(() => readMatching(file, read, { encoding }));
    this.note(result.notes);
    const problem = (this.problem = withReserveRule(read, file.name, result, {
      reserveRule: this.flags.reserveRule ?? this.policy?.reserveRule,
    }));
    noteMechanism(file.name, result, { ...this.policy, ...mechanismOptionsOf(this.flags) });
    const changed = changedSince(problem, result);
    if (changed.length > 0)
      tell(
        `warning: the list or the priorities of ${counted(changed.length, 'applicant')} have changed since ${file.name}, and the new ones are used: ${listed(changed, 50, (id) => JSON.stringify(id))}`,
      );
    if (!result.lottery) return { ...result, problem };
    if (lottery !== undefined) {
      tell(`note: ties are broken by ${lottery}, and not by the lottery in ${file.name}`);
      return { ...result, problem };
    }
    this.problem = await this.reading(() => withLottery(problem, result.lottery, this.draw));
    return { ...result, problem: this.problem };
  }

  private async contentsOf(
    result: Result,
    document: Document,
    format: string,
    own: OwnFormats,
  ): Promise<Contents | null> {
    const { problem, flags, title } = this;
    const notes = [...describeMapping(this.mapping, { used: this.columns }), ...this.notes];
    if (format !== 'html' || flags.names !== false)
      return render(result, document, format, { ...reportOptionsOf(flags), title, notes, own });
    if (!canBeNameless(result)) return null;
    const nameless = documentOf(result, { problem, wording: asFlag, names: false });
    return render(result, nameless, format, {
      ...reportOptionsOf(flags),
      title,
      notes: withoutNames(this.notes, problem),
      own,
    });
  }

  /** Writes these files, and the lottery and the mapping if they were asked for. */
  async write(results: readonly (readonly [Target, Contents])[]): Promise<void> {
    const { lottery, problem, mappingTarget } = this;
    const files = [...results];
    if (mappingTarget)
      files.push([mappingTarget, `${JSON.stringify(withoutSamples(this.mapping), null, 2)}\n`]);
    if (!lottery || !problem) return writeAll(files);
    if (!problem.lottery) tell(`note: no lottery was drawn, so ${lottery.name} has no rows`);
    const table = lotteryTable(problem);
    writeAll([
      ...files,
      [lottery, await (lottery.format === 'csv' ? writeCsv(table) : writeWorkbook([table]))],
    ]);
  }

  /** @param piped Print this one of the command's own formats, and send the summary to standard error. */
  async deliver(result: Result, own: OwnFormats = {}, piped?: string): Promise<void> {
    const { json } = this.flags;
    const { timings } = this;
    if ('tieGain' in result) await timings?.time('hintMs', () => result.tieGain);
    if (timings && json) Object.assign(result, { timings });
    const document = documentOf(result, { problem: this.problem, wording: asFlag });
    const files: [Target, Contents][] = [];
    const add = (target: Target, contents: Contents | null): void => {
      if (contents === null)
        tell(`note: ${target.name} was not written, as this answer has nothing to put in it`);
      else files.push([target, contents]);
    };
    for (const target of this.targets) {
      this.show(`Writing ${target.name}…`);
      add(target, await this.contentsOf(result, document, target.format, own));
    }
    const sheets = this.sheets.length > 0 ? sheetsOf(document) : [];
    for (const [name, target] of this.sheets) {
      const sheet = sheets.find((each) => each.name === name);
      add(target, sheet ? await writeCsv(sheet) : null);
    }
    await this.write(files);
    process.exitCode = document.refusal ? 1 : 0;
    if (json) {
      for (const piece of jsonPieces(result)) await print(piece);
      return;
    }

    const text = textOf(result, document, {
      seats: files.length === 0,
      timings,
    });
    if (piped) tell(text.trimEnd());
    await print(piped ? ((await own[piped]?.()) ?? '') : text);
  }
}
