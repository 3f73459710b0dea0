/** The two tables of a two-stage problem. */
import { checkCapacity, type Draft } from '../../build/draft.js';
import { fold, suggestion } from '../../build/ids.js';
import { limits } from '../../limits.js';
import { quote, type Reporter } from '../../notes.js';
import { isNumeric } from '../../decode/numbers.js';
import type { ScenarioChanges } from '../../problem.js';
import { checkScenarios, StageDraft } from '../../build/stages.js';
import { type Field, wordsOf } from '../../infer/vocabulary.js';
import { findColumns } from '../../infer/columns.js';
import type { Table } from '../../infer/table.js';

const SETTINGS = ['lambda', 'firstCost', 'secondCost', 'reserveRule'] as const;
const CHANGES = ['absent student', 'absent school', 'capacity', 'probability', 'none', 'after'] as const;

/** The keyword that a cell spells, whatever its letter case, spaces and hyphens. */
function keyword<T extends string>(cell: string, keywords: readonly T[]): T | undefined {
  const letters = wordsOf(cell).join('');
  return keywords.find((word) => fold(word) === letters);
}

function reportKeyword(what: string, cell: string, keywords: readonly string[], reporter: Reporter): void {
  const known = keywords.map(quote).join(', ');
  reporter.error(`the ${what} must be one of ${known}, not ${quote(cell)}${suggestion(cell, keywords)}`);
}

/** Reads `setting, value`. */
export function readSettings(table: Table, { twoStage, rules }: Draft): void {
  const { reporter } = table;
  const fields: Field[] = ['setting', 'value'];
  const columns = findColumns(table, fields, (cells) =>
    cells.some((cell) => keyword(cell, SETTINGS) || isNumeric(cell)),
  );
  const [name, value] = columns.fillIn(
    fields,
    fields.map((field) => columns.named(field)),
  );
  const seen = new Set<string>();
  table.forEachRow(columns, (cells) => {
    const setting = keyword(cells[name] ?? '', SETTINGS);
    const cell = cells[value] ?? '';
    if (!setting) return reportKeyword('setting', cells[name] ?? '', SETTINGS, reporter);
    if (seen.has(setting)) reporter.error(`${setting} is set twice`);
    seen.add(setting);
    if (setting === 'lambda') twoStage.setLambda(table.number(cell, value), quote(cell), reporter);
    else if (setting === 'reserveRule') rules.setReserveRule(cell, reporter);
    else twoStage.setCost(setting, cell, reporter);
  });
}

const labelOf = (name: string): string => fold(name).replace(/^first[-_]?stage$/, 'first');

/** The scenarios that follow the first stage, each with those that follow it. */
function treeOf(
  stages: Map<string, StageDraft>,
  parents: Map<string, string>,
  reporter: Reporter,
): ScenarioChanges[] {
  const children = new Map<string, string[]>();
  for (const label of stages.keys()) {
    const parent = parents.get(label) ?? 'first';
    if (!children.get(parent)?.push(label)) children.set(parent, [label]);
  }
  const unreached = new Set(stages.keys());
  const following = (parent: string, depth: number): ScenarioChanges[] => {
    const labels = children.get(parent) ?? [];
    if (labels.length > 0 && depth > limits.scenarioDepth)
      reporter.fail(`more than the limit of ${limits.scenarioDepth} later stages`);
    if (labels.every((label) => /^\d+$/.test(label))) labels.sort((a, b) => Number(a) - Number(b));
    const scenarios = labels.map((label) =>
      (unreached.delete(label), stages.get(label) as StageDraft).toChanges(following(label, depth + 1)),
    );
    return checkScenarios(scenarios, reporter, depth > 1 ? `after ${quote(parent)}, ` : '');
  };
  const tree = following('first', 1);
  for (const label of unreached)
    reporter.error(
      'unreached',
      () =>
        `scenario ${quote(label)} comes after ${quote(parents.get(label) ?? '')}, which does not follow from the first stage`,
    );
  return tree;
}

/** Reads `scenario, change, id, value`, one change a row. The scenario `first` is the first stage, and `after` names a scenario's parent. */
export function readScenarios(table: Table, { students, schools, twoStage }: Draft): void {
  const { reporter } = table;
  const fields: Field[] = ['scenario', 'change', 'id'];
  const columns = findColumns(table, [...fields, 'value'], (cells) =>
    cells.some((cell) => keyword(cell, CHANGES) || isNumeric(cell)),
  );
  const valueByName = columns.named('value');
  const [scenario, change, subject] = columns.fillIn(
    fields,
    fields.map((field) => columns.named(field)),
    1,
  );
  const value = valueByName >= 0 ? valueByName : columns.claim(columns.free()[0] ?? -1, 'value');
  const stages = new Map<string, StageDraft>();
  const parents = new Map<string, string>();
  table.forEachRow(columns, (cells) => {
    const [name, kind, id, cell] = [scenario, change, subject, value].map((column) => cells[column] ?? '');
    if (name === '') return reporter.error('the scenario is missing');
    const label = labelOf(name);
    const stage = stages.get(label) ?? new StageDraft();
    stages.set(label, stage);
    switch (keyword(kind, CHANGES)) {
      case 'absent student':
        return void stage.absentStudents.push(students.resolve(id, reporter));
      case 'absent school':
        return void stage.absentSchools.push(schools.resolve(id, reporter));
      case 'capacity': {
        const seats = checkCapacity(table.count(cell, value), quote(cell), reporter);
        return stage.setCapacity(schools.resolve(id, reporter), seats, reporter);
      }
      case 'probability':
        if (label === 'first') return reporter.error('the first stage has no probability');
        return stage.setProbability(table.number(cell, value), quote(cell), reporter);
      case 'after':
        if (label === 'first' || (parents.get(label) ?? labelOf(id)) !== labelOf(id))
          return reporter.error(
            `scenario ${quote(name)} cannot come after ${quote(id)}: ${label === 'first' ? 'it is the first stage' : 'it follows another'}`,
          );
        return void parents.set(label, labelOf(id));
      case 'none':
        return;
      default:
        return reportKeyword('change', kind, CHANGES, reporter);
    }
  });
  twoStage.firstStage = stages.get('first') ?? twoStage.firstStage;
  stages.delete('first');
  twoStage.scenarios = treeOf(stages, parents, reporter);
}
