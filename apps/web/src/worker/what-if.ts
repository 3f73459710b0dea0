/** The questions that rerun a policy many times. */
import { InputError, type Problem, writeCsv, writeWorkbook } from '@smcut/io';
import * as jobs from '@smcut/jobs';
import { type Markup, renderReport } from '@smcut/jobs/report';
import { section } from '@smcut/report';
import { drawBlocks } from '@smcut/report/html';
import { asControl } from '../controls.js';
import { labeller } from '../names.js';
import { afterDraw, readingFor } from '../policy.js';
import type { Data } from '../work.js';
import { blobOf } from './downloads.js';
import { studentMeant } from './names.js';
import { problemUnder } from './policies.js';
import { readOnce, under } from './read.js';
import { feasible, type OnProgress } from './rounds.js';
import { search } from './search.js';
import { drawFacts } from './view.js';

export type Question =
  | ({ readonly kind: 'diff'; readonly other: jobs.Policy } & Pick<jobs.DiffOptions, 'byGroup' | 'draws'>)
  | ({ readonly kind: 'chances' } & Pick<jobs.ChancesOptions, 'draws' | 'student' | 'list'>)
  | ({ readonly kind: 'expand' } & Pick<jobs.ExpandOptions, 'extra' | 'goal' | 'maxPerSchool' | 'limits'>)
  | ({ readonly kind: 'overbook' } & Pick<jobs.OverbookOptions, 'declineRate' | 'declineRates' | 'risk'>);

export interface Asked {
  readonly data: Data;
  readonly policy: jobs.Policy;
  readonly question: Question;
}

export interface Finding {
  readonly result: jobs.Result;
  readonly headline: string;
  readonly facts: Markup;
  readonly pictures: Markup;
}

export type Format = 'csv' | 'workbook' | 'report' | 'nameless';

const drawsAlike = (...policies: jobs.Policy[]): boolean =>
  new Set(policies.map(({ lottery = {} }) => String([lottery.tieBreak, lottery.seed, lottery.familyLottery])))
    .size === 1;

/** Two policies start from the data with no rule in them, and with no draw either if each has its own. */
async function problemOf({ data, policy, question }: Asked): Promise<Problem> {
  if (question.kind !== 'diff') return problemUnder(data, policy);
  const attributes = [policy, question.other].flatMap((each) => readingFor(each).attributes ?? []);
  const lottery = drawsAlike(policy, question.other) ? policy.lottery : { tieBreak: 'listed' as const };
  return (await readOnce(under(data, { lottery }, attributes))).problem;
}

function resultOf(problem: Problem, asked: Asked, onProgress: OnProgress): Promise<jobs.Result> {
  const { question } = asked;
  const shared = { solver: search.solver, onProgress };
  if (question.kind === 'diff') {
    const { other, byGroup, draws } = question;
    const sideOf = (own: jobs.Policy): jobs.Policy =>
      drawsAlike(asked.policy, other) ? afterDraw(own) : { ...own, lottery: { ...own.lottery } };
    return jobs.diff(problem, sideOf(asked.policy), sideOf(other), { ...shared, byGroup, draws });
  }
  const options = { ...shared, policy: afterDraw(asked.policy) };
  if (question.kind === 'overbook') {
    const { declineRate, declineRates, risk } = question;
    return jobs.overbook(problem, { ...options, declineRate, declineRates, risk });
  }
  if (question.kind === 'expand') {
    const { extra, goal, maxPerSchool, limits } = question;
    return jobs.expand(problem, { ...options, ...search, extra, goal, maxPerSchool, limits });
  }
  const { draws, list } = question;
  const student = question.student === undefined ? undefined : studentMeant(problem, question.student);
  if (list && student === undefined) throw new InputError('Say which student is thinking of that list.');
  return jobs.chances(problem, { ...options, draws, student, list });
}

export async function whatIf(asked: Asked, onProgress: OnProgress): Promise<Finding> {
  const problem = await problemOf(asked);
  const { data, policy, question } = asked;
  // Another list is put in before the rules, so that they judge it too.
  const given = question.kind === 'chances' ? (await readOnce(under(data, policy))).problem : problem;
  const result = feasible(await resultOf(given, asked, onProgress));
  const document = jobs.documentOf(result, { problem });
  const only =
    result.kind === 'chances' && result.chances.length === 1 ? result.chances[0].student : undefined;
  return {
    result,
    headline: document.headline,
    facts: drawFacts([only !== undefined && ['Student', labeller(problem)(only)], ...document.facts], true),
    // A table is drawn only inside a section.
    pictures: drawBlocks(
      (document.blocks ?? []).map((block) =>
        block && block.kind === 'table'
          ? block.only !== 'report' && section(block.title ?? '', null, block)
          : block,
      ),
    ),
  };
}

export async function findingFile(asked: Asked, result: jobs.Result, format: Format): Promise<Blob> {
  const problem = await problemOf(asked);
  if (format === 'report' || format === 'nameless')
    return new Blob([renderReport(result, { problem, wording: asControl, names: format === 'report' })]);
  const tables = jobs.tablesOf(result, problem);
  return blobOf(await (format === 'csv' ? writeCsv(tables[0]) : writeWorkbook(tables)));
}
