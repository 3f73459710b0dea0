/** One round of offers, as both the result and the changes show it. */
import { figure, isolated } from '@smcut/report';
import type { JSX } from 'preact';
import { useContext, useLayoutEffect } from 'preact/hooks';
import { Amend } from '../../desk/amend.js';
import { Listing, type ListingColumn } from '../../parts/listing.js';
import { Outcome } from '../../parts/outcome.js';
import { Picture } from '../../parts/picture.js';
import { Students } from '../../parts/students.js';
import { type TaskState, useTask } from '../../use-task.js';
import { type Course, keyOf, offeredIn, uploadOf } from '../../work.js';
import type { RoundView, SchoolRow } from '../../worker/view.js';
import { RoundDownloads } from './downloads.js';
import { Groups } from './groups.js';

/** A view with what it was made from, as the work may have moved on. */
export interface ShownRound extends RoundView {
  readonly course: Course;
}

/** Also notes the seats on the work, to save them with it and to notice if they ever come out differently. */
export function useRound({ data, policy, rounds }: Course, isLocked: boolean): TaskState<ShownRound> {
  const course = { data, policy, rounds };
  const amend = useContext(Amend);
  const task = useTask(
    undefined,
    async (api, listener) => ({ ...(await api.viewRound(course, isLocked, listener())), course }),
    [data, policy, rounds, isLocked],
  );
  const { value } = task;
  useLayoutEffect(() => {
    if (!value) return;
    const offered = { of: keyOf(value.course), table: uploadOf('offered.csv', value.table) };
    amend((work) => (keyOf(work) === offered.of && !offeredIn(work) ? { ...work, offered } : work));
  }, [value]);
  return task;
}

const SCHOOL_COLUMNS: readonly ListingColumn<SchoolRow>[] = [
  {
    title: 'School, and its cut-off',
    cell: ({ school, cutoffs }) => (
      <div class="school">
        <div>{isolated(school)}</div>
        <div>
          {cutoffs.length > 0 ? (
            cutoffs.map((line) => <div>{isolated(line)}</div>)
          ) : (
            <small>no cut-off</small>
          )}
        </div>
      </div>
    ),
  },
  { title: 'Filled', numeric: true, cell: ({ filled, seats }) => `${figure(filled)}/${figure(seats)}` },
  { title: 'Waiting', numeric: true, cell: ({ waiting }) => figure(waiting) },
];

interface Named {
  readonly course: Course;
  readonly name: string;
}

function Letter({ course, name }: Named): JSX.Element {
  const task = useTask(undefined, (api) => api.letterTo(course, name), [course, name]);
  return (
    <Outcome task={task} doing="Explaining">
      {(letter) => letter.map((paragraph) => <p>{isolated(paragraph)}</p>)}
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

export function RoundResult({ round }: { readonly round: ShownRound }): JSX.Element {
  const { course, figures, chart, rules, details, seats, schools, groups, unexplained } = round;
  const number = course.rounds.length + 1;
  const { title, text } = round.meaning;
  return (
    <>
      <Picture of={figures} />
      {number > 1 && <Picture of={details} />}
      <div class="columns overview">
        <section class="card" aria-label={title}>
          <h2>{title}</h2>
          <p>{text}</p>
          <Picture of={rules} />
          <details>
            <summary>The full summary</summary>
            <Picture of={round.summary} />
          </details>
        </section>
        <Picture of={chart} />
      </div>
      <RoundDownloads {...round} />
      <Students seats={seats}>
        {unexplained ? undefined : (name) => <Letter course={course} name={name} />}
      </Students>
      {groups ? (
        <Groups groups={groups} />
      ) : (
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
      )}
      {number === 1 && <Picture of={details} />}
    </>
  );
}
