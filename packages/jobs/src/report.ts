/** Results as HTML and SVG. This is an entry of its own, as it loads the drawing libraries. */
import { InputError, type Problem } from '@smcut/io';
import { refuseNearMisses } from '@smcut/lattice';
import * as html from '@smcut/report/html';
import type { CutDigraph } from '@smcut/representability';
import { digraphBlocks } from './commands/check/digraph.js';
import { comparisonSection } from './commands/compare/document.js';
import type { CompareResult } from './commands/compare/run.js';
import { intervalsChart } from './commands/experiment/document.js';
import type { ExperimentResult } from './commands/experiment/run.js';
import { type Costing, orderSections } from './commands/lattice/drawings.js';
import type { LatticeResult } from './commands/lattice/run.js';
import type { DocumentOptions } from './parts/context.js';
import { SchoolTables } from './parts/schools.js';
import { documentOf, type Result } from './result.js';
import type { Assignment, SchoolOutcome } from './outcomes/assignment.js';

export { counted, figure } from '@smcut/report';
export { drawSummary, type Markup, styles } from '@smcut/report/html';
export type { Costing };

export interface ReportOptions
  extends DocumentOptions, Pick<html.ReportOptions, 'heading' | 'date' | 'notes'> {
  /** The name of the input, to show above the headline. @defaultValue none */
  readonly title?: string;
}

/** A result's figures, charts and tables. One that has no pictures of its own is shown by its summary. */
export function drawResult(result: Result): html.Markup {
  return html.drawDocument(documentOf(result));
}

/** A result as one HTML file, which has no scripts and loads nothing. */
export function renderReport(result: Result, given: ReportOptions = {}): string {
  refuseNearMisses(given, ['title', 'heading', 'date', 'notes'], InputError);
  const { title, heading, date, notes, ...options } = given;
  return html.renderReport(documentOf(result, options), {
    title,
    heading,
    date,
    notes,
    source: `smcut ${result.kind}`,
  });
}

/**
 * For each school of a result with `waitlists`, its cut-offs in words. One where nobody waits has none.
 */
export function cutoffsOf(result: Assignment, problem: Problem): string[][] {
  return new SchoolTables(result.schools ?? [], result, { problem }).cutoffs(problem);
}

/** The waiting list and the roster of one of a result's `schools`. */
export function drawSchool(school: SchoolOutcome, result: Assignment, problem: Problem): html.Markup {
  const tables = new SchoolTables([school], result, { problem }).lists();
  return html.drawDocument({ headline: school.school, facts: [], blocks: tables });
}

/** The objectives side by side, with the best of each column marked. */
export function drawComparison(result: CompareResult): html.Markup {
  return html.drawBlocks([comparisonSection(result)]);
}

/**
 * The poset beside the lattice, each drawn if it is small enough. With a costing, their nodes are buttons
 * that have their rotation in `data-rotation`, or their list of rotations in `data-matching`.
 */
export function drawOrder(result: LatticeResult, costing?: Costing): html.Markup {
  return html.drawBlocks([orderSections(result, costing)]);
}

/**
 * The digraph of an objective on all stable matchings, with one cut marked. Its rotations are buttons, as in
 * `drawOrder`. Infinite arcs that others imply are left out.
 * @param eliminated The rotations, from 1, on the source side. By default, those of the minimum cut.
 */
export function drawDigraph(digraph: CutDigraph, eliminated?: readonly number[]): html.Markup {
  return html.drawBlocks(digraphBlocks(digraph, eliminated));
}

/** The experiment's expected costs against λ, as an SVG file. */
export function experimentChart(result: ExperimentResult): string {
  return html.renderChart(intervalsChart(result));
}
