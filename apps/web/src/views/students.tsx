import type { Problem } from '@smcut/io';
import type { SolveOptions, SolveResult } from '@smcut/jobs';
import { counted, figure } from '@smcut/report';
import { Fragment, type JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { useTask } from '../use-task.js';

interface Props {
  readonly problem: Problem;
  readonly options: SolveOptions;
  readonly result: SolveResult;
}

const PAGE_ROWS = 10;
const NO_SEAT = 'no seat';

/** Without case or accents, so that "nunez" finds Núñez. */
const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

function rankOf({ lists }: Problem, student: number, school: string | null): number | undefined {
  const { start, items, ranks } = lists.preferences;
  const place = items
    .subarray(start[student], start[student + 1])
    .findIndex((index) => lists.schoolIds[index] === school);
  return place < 0 ? undefined : (ranks?.[start[student] + place] ?? place + 1);
}

/** The students whose name or school holds the text, by index. */
function useSearch({ matching }: SolveResult, query: string): number[] {
  const wanted = folded(query.trim());
  const searching = wanted !== '';
  const texts = useMemo(
    () =>
      searching ? matching.map(({ student, school }) => folded(`${student}\n${school ?? NO_SEAT}`)) : [],
    [matching, searching],
  );
  return useMemo(() => {
    const found = [...matching.keys()].filter((row) => !searching || texts[row].includes(wanted));
    // With ids that are numbers, the one that was typed would drown among those that contain it.
    const exact = texts.findIndex((text) => text.startsWith(`${wanted}\n`));
    return exact < 0 ? found : [exact, ...found.filter((row) => row !== exact)];
  }, [matching, wanted]);
}

function Explanation({
  problem,
  options,
  student,
}: Omit<Props, 'result'> & { readonly student: string }): JSX.Element {
  const task = useTask(problem, (api) => api.explain({ ...options, student }), [options, student]);
  return (
    <Outcome task={task} doing="Explaining">
      {({ headline, reasons }) => (
        <>
          <h3>{headline}</h3>
          <Picture of={reasons} />
        </>
      )}
    </Outcome>
  );
}

/** The whole matching, searchable, with each student's explanation. */
export function Students({ problem, options, result }: Props): JSX.Element {
  const [query, setQuery] = useState('');
  const [wantedPage, setPage] = useState(0);
  const [open, setOpen] = useState<string>();
  const formerSeats = useMemo(
    () => new Map(result.moved.map(({ student, from }) => [student, from])),
    [result],
  );
  const rows = useSearch(result, query);
  const pages = Math.max(1, Math.ceil(rows.length / PAGE_ROWS));
  const page = Math.min(wantedPage, pages - 1);
  const search = (text: string): void => {
    setQuery(text);
    setPage(0);
  };
  const drawRow = (row: number): JSX.Element => {
    const { student, school } = result.matching[row];
    return (
      <Fragment key={student}>
        <tr>
          <td>{student}</td>
          <td>
            {school ?? <small>{NO_SEAT}</small>}{' '}
            {formerSeats.has(student) && <small>moved from {formerSeats.get(student)}</small>}
          </td>
          <td class="number">{rankOf(problem, row, school)}</td>
          <td class="number">
            <button
              class="link"
              aria-label={`Explain ${student}`}
              aria-expanded={open === student}
              onClick={() => setOpen(open === student ? undefined : student)}
            >
              {open === student ? 'Hide' : 'Explain'}
            </button>
          </td>
        </tr>
        {open === student && (
          <tr class="explanation">
            <td colSpan={4}>
              <Explanation problem={problem} options={options} student={student} />
            </td>
          </tr>
        )}
      </Fragment>
    );
  };
  return (
    <section class="card" aria-label="Every student">
      <div class="heading row">
        <h2>Every student</h2>
        <input
          type="search"
          aria-label="Search students and schools"
          placeholder="Search students and schools"
          size={28}
          value={query}
          onInput={({ currentTarget }) => search(currentTarget.value)}
        />
      </div>
      <table class="students">
        <thead>
          <tr>
            <th scope="col">Student</th>
            <th scope="col">School</th>
            <th scope="col" class="number">
              Rank
            </th>
            <th scope="col" class="number">
              Why
            </th>
          </tr>
        </thead>
        <tbody>{rows.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map(drawRow)}</tbody>
      </table>
      <div class="heading row">
        <p class="note" role="status">
          {rows.length === 0
            ? 'No student or school matches.'
            : `${counted(rows.length, 'student')}, page ${figure(page + 1)} of ${figure(pages)}`}
        </p>
        <div class="row">
          <button disabled={page === 0} onClick={() => setPage(page - 1)}>
            Previous
          </button>
          <button disabled={page === pages - 1} onClick={() => setPage(page + 1)}>
            Next
          </button>
        </div>
      </div>
    </section>
  );
}
