/** One round of offers, as both the result and the changes show it. */
import { figure } from '@smcut/report';
import type { JSX } from 'preact';
import { DownloadButton } from '../parts/downloads.js';
import { Listing, type ListingColumn } from '../parts/listing.js';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { Students } from '../parts/students.js';
import { type TaskState, useTask } from '../use-task.js';
import type { Course } from '../work.js';
import type { Download, RoundView, SchoolRow } from '../worker/office.js';

/** A view with what it was made from, as the work may have moved on. */
export interface ShownRound extends RoundView {
  readonly course: Course;
}

export function useRound({ data, policy, rounds }: Course): TaskState<ShownRound> {
  const course = { data, policy, rounds };
  return useTask(undefined, async (api) => ({ ...(await api.viewRound(course)), course }), [
    data,
    policy,
    rounds,
  ]);
}

const SCHOOL_COLUMNS: readonly ListingColumn<SchoolRow>[] = [
  {
    title: 'School, and its cut-off',
    cell: ({ school, cutoffs }) => (
      <div class="school">
        <div>{school}</div>
        <div>{cutoffs.length > 0 ? cutoffs.map((line) => <div>{line}</div>) : <small>no cut-off</small>}</div>
      </div>
    ),
  },
  { title: 'Filled', numeric: true, cell: ({ filled, seats }) => `${figure(filled)}/${figure(seats)}` },
  { title: 'Waiting', numeric: true, cell: ({ waiting }) => figure(waiting) },
];

const DOWNLOADS: readonly (readonly [Download, label: string, ending: string])[] = [
  ['workbook', 'Workbook', '.xlsx'],
  ['report', 'Report to print', '.html'],
  ['matching', 'Seats (CSV)', '.csv'],
  ['offers', 'New offers (CSV)', '-offers.csv'],
  ['schools', 'Cut-offs (CSV)', '-schools.csv'],
  ['waiting', 'Waiting lists (CSV)', '-waiting.csv'],
  ['reasons', 'Reasons (CSV)', '-reasons.csv'],
];

interface Named {
  readonly course: Course;
  readonly name: string;
}

function Letter({ course, name }: Named): JSX.Element {
  const task = useTask(undefined, (api) => api.letterTo(course, name), [course, name]);
  return (
    <Outcome task={task} doing="Explaining">
      {(letter) => letter.map((paragraph) => <p>{paragraph}</p>)}
    </Outcome>
  );
}

function Lists({ course, name }: Named): JSX.Element {
  const task = useTask(undefined, (api) => api.listsOf(course, name), [course, name]);
  return (
    <Outcome task={task} doing="Listing">
      {(lists) => lists && <Picture of={lists} />}
    </Outcome>
  );
}

function promiseOf({ policy: { method }, rounds }: Course): string {
  const stable =
    'Nobody has a fair complaint: whenever a student would rather be at another school, that school cannot take them, or has filled its seats with students who';
  const ahead = {
    plain: 'come before them under your rules.',
    improve: 'have at least their priority. Among equals, the lottery number does not always decide.',
    'most-placed': 'have at least their priority. Among equals, the lottery number does not always decide.',
    'by-school': 'come before them once siblings’ claims are counted. Any claim that is not met is listed.',
    'by-activity': 'come before them once siblings’ claims are counted. Any claim that is not met is listed.',
  };
  return rounds.length === 0
    ? `${stable} ${ahead[method]}`
    : 'Each free seat went to the first on its waiting list, and the seat that they left was offered in turn. No offer is withdrawn, so a late applicant may wait behind someone of lower priority.';
}

export function RoundResult({ round }: { readonly round: ShownRound }): JSX.Element {
  const { course, figures, chart, rules, details, seats, schools } = round;
  const number = course.rounds.length + 1;
  const isEmpty = (what: Download): boolean =>
    what === 'offers' ? number === 1 : what === 'waiting' && schools.every(({ waiting }) => waiting === 0);
  const title = number === 1 ? 'What “stable” means' : 'How the seats were filled';
  return (
    <>
      <Picture of={figures} />
      {number > 1 && <Picture of={details} />}
      <div class="columns">
        <div class="stack filling">
          <section class="card" aria-label={title}>
            <h2>{title}</h2>
            <p>{promiseOf(course)}</p>
            <Picture of={rules} />
          </section>{' '}
          <section class="card" aria-label="Download">
            <h2>Download</h2>
            <div class="row">
              {DOWNLOADS.filter(([what]) => !isEmpty(what)).map(([what, label, ending]) => (
                <DownloadButton
                  key={what}
                  name={`round-${number}${ending}`}
                  write={(api) => api.download(course, what)}
                >
                  {label}
                </DownloadButton>
              ))}
            </div>
          </section>
        </div>
        <Picture of={chart} />
      </div>
      <Students seats={seats}>{(name) => <Letter course={course} name={name} />}</Students>
      <Listing
        title="Every school"
        lead="Where others wait, the last student admitted is the school’s cut-off."
        noun="school"
        searchLabel="Search schools"
        rows={schools}
        wordsOf={({ school }) => [school]}
        columns={SCHOOL_COLUMNS}
        opener={['Lists', 'Open']}
      >
        {(name) => <Lists course={course} name={name} />}
      </Listing>
      {number === 1 && <Picture of={details} />}
    </>
  );
}
