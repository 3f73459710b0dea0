/** The two tables of a two-stage problem. */
import { checkCapacity, type Draft } from '../draft.js';
import { fold, suggestion } from '../ids.js';
import { quote, type Reporter } from '../notes.js';
import { isNumeric } from '../numbers.js';
import { StageDraft } from '../stages.js';
import { type Field, wordsOf } from '../vocabulary.js';
import { findColumns } from './header.js';
import type { Table } from './table.js';

const SETTINGS = ['lambda', 'firstCost', 'secondCost'] as const;
const CHANGES = ['absent student', 'absent school', 'capacity', 'probability', 'none'] as const;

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
export function readSettings(table: Table, { twoStage }: Draft): void {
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
    else twoStage.setCost(setting, cell, reporter);
  });
}

/** Reads `scenario, change, id, value`, one change a row. The scenario `first` is the first stage. */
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
  );
  const value = valueByName >= 0 ? valueByName : (columns.free()[0] ?? -1);
  const stages = new Map<string, StageDraft>();
  table.forEachRow(columns, (cells) => {
    const [name, kind, id, cell] = [scenario, change, subject, value].map((column) => cells[column] ?? '');
    if (name === '') return reporter.error('the scenario is missing');
    const label = fold(name).replace(/^first[-_]?stage$/, 'first');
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
      case 'none':
        return;
      default:
        return reportKeyword('change', kind, CHANGES, reporter);
    }
  });
  twoStage.firstStage = stages.get('first') ?? twoStage.firstStage;
  stages.delete('first');
  const labelled = [...stages];
  if (labelled.every(([label]) => /^\d+$/.test(label))) labelled.sort(([a], [b]) => Number(a) - Number(b));
  twoStage.setScenarios(
    labelled.map(([, stage]) => stage.toChanges()),
    reporter,
  );
}
