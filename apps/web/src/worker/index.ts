/** The worker, where all reading, solving and drawing is done. */
import { type Problem, writeCsv, writeProblem, writeWorkbook } from '@smcut/io';
import * as jobs from '@smcut/jobs';
import { drawComparison, drawSummary, type Markup, renderReport } from '@smcut/jobs/report';
import { drawDocument, renderReport as renderDocument } from '@smcut/report/html';
import { expose } from 'comlink';
import { asControl } from '../controls.js';
import { templateTables } from '../example.js';
import { pack, unpack } from './archive.js';
import { arrivalOf } from './arrival.js';
import { applicantMeant, differingFrom, newsIn, schoolMeant } from './checks.js';
import { sinceReplaced } from './differences.js';
import { blobOf, csvOf, download, report } from './downloads.js';
import { Explorer, type Survey, type Visit } from './explorer.js';
import { forecast } from './forecast.js';
import { load, loadSample } from './load.js';
import { Planner, type PlanRequest, type Progress } from './planner.js';
import { policyFile, policyIn, problemUnder, verdictOn } from './policies.js';
import { readReplies } from './replies.js';
import { mappingFile, rolesIn } from './roles.js';
import { search } from './search.js';
import { type Seat, seatsOf } from './seats.js';
import { siblingsDocument } from './siblings.js';
import { letterTo, listsOf, viewRound } from './view.js';
import { findingFile, whatIf } from './what-if.js';

export interface Answer<Result extends jobs.Result = jobs.Result> {
  readonly result: Result | jobs.InfeasibleResult;
  readonly pictures: Markup;
}

type FileFormat = 'csv' | 'xlsx' | 'html';

let problem: Problem;
let planner: Planner;
let explorer: Explorer | undefined;

const exploring = (): Explorer => (explorer ??= new Explorer(problem));

function answer<Result extends jobs.Result>(result: Result | jobs.InfeasibleResult): Answer<Result> {
  return { result, pictures: drawDocument(jobs.documentOf(result, { wording: asControl })) };
}

const api = {
  load,
  loadSample,
  arrivalOf,
  sinceReplaced,
  rolesIn,
  pack,
  unpack,
  problemUnder,
  verdictOn,
  policyIn,
  policyFile,
  whatIf,
  findingFile,
  forecast,
  viewRound,
  listsOf,
  letterTo,
  applicantMeant,
  schoolMeant,
  readReplies,
  newsIn,
  differingFrom,
  download,
  report,
  mappingFile,
  csvOf,
  template: async (): Promise<Blob> => blobOf(await writeWorkbook(templateTables())),

  /** Sets the problem that the calls below work on. */
  use(next: Problem): void {
    [problem, planner, explorer] = [next, new Planner(next), undefined];
  },

  async solve(options: jobs.SolveOptions): Promise<Answer<jobs.SolveResult> & { seats: Seat[] }> {
    const result = await jobs.solve(problem, { ...options, ...search });
    const { matching = [], moved = [] } = result.kind === 'solve' ? result : {};
    const notes = new Map(moved.map(({ student, from }) => [student, `moved from ${from ?? 'no seat'}`]));
    return { ...answer<jobs.SolveResult>(result), seats: seatsOf(problem, { matching }, notes) };
  },

  async compare(options: jobs.ConstraintOptions): Promise<Markup | null> {
    const result = await jobs.compare(problem, options);
    if (result.kind !== 'compare') return null;
    if (result.objectives.some(({ moved }) => moved.length > 0)) return drawComparison(result);
    // All the objectives agree, so one row stands for them beside those that use the ties.
    return result.usingTies ? drawComparison({ ...result, objectives: result.objectives.slice(0, 1) }) : null;
  },

  async explain(options: jobs.ExplainOptions): Promise<{ headline: string; reasons: Markup }> {
    const summary = jobs.summarize(await jobs.explain(problem, { ...options, ...search }));
    return { headline: summary.headline, reasons: drawSummary(summary) };
  },

  stableSchools: (student: string): string[] => exploring().stableSchools(student),
  survey: (goal: string): Promise<Survey> => exploring().survey(goal),
  certificate: async (goal: string): Promise<Blob> =>
    blobOf(await writeWorkbook(await exploring().certificate(goal))),
  visit: (goal: string, eliminated: readonly number[], before?: readonly number[]): Promise<Visit> =>
    exploring().visit(goal, eliminated, before),

  async siblings(options: jobs.SiblingsOptions): Promise<Answer> {
    const result = await jobs.siblings(problem, { ...options, ...search });
    if (result.kind === 'infeasible') return answer(result);
    return { result, pictures: drawDocument(await siblingsDocument(problem, result)) };
  },

  async twoStages(request: PlanRequest, onProgress: (progress: Progress) => void): Promise<Answer> {
    return answer(await planner.plan(request, onProgress));
  },

  async save(result: jobs.Result, format: FileFormat, title: string): Promise<Blob> {
    if (format === 'html' && result.kind === 'siblings')
      return new Blob([
        renderDocument(await siblingsDocument(problem, result), { title, source: 'smcut siblings' }),
      ]);
    if (format === 'html') return new Blob([renderReport(result, { title, wording: asControl })]);
    const tables = jobs.tablesOf(result, problem);
    return blobOf(await (format === 'csv' ? writeCsv(tables[0]) : writeWorkbook(tables)));
  },

  async workbook(): Promise<Blob> {
    return blobOf((await writeProblem(problem, 'xlsx')).files[0].bytes);
  },
};

export type Api = typeof api;

expose(api);
