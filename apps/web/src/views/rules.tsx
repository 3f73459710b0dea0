import { findId, type Problem } from '@smcut/io';
import type { Pair } from '@smcut/lattice';
import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import { messageOf } from '../advice.js';
import { Field, Select } from '../parts/fields.js';
import { useTask } from '../use-task.js';

export interface Rule extends Pair {
  readonly forced: boolean;
}

interface Props {
  readonly problem: Problem;
  readonly rules: readonly Rule[];
  readonly onChange: (rules: readonly Rule[]) => void;
}

const MOST_SUGGESTIONS = 30;

/** The student that was typed and the schools on their list, or why there is no such student. */
function lookUp(problem: Problem, typed: string): { student?: string; schools: string[]; fault?: string } {
  const { studentIds, schoolIds, preferences } = problem.lists;
  if (typed.trim() === '') return { schools: [] };
  try {
    const index = findId(problem, 'student', typed);
    const listed = preferences.items.subarray(preferences.start[index], preferences.start[index + 1]);
    return { student: studentIds[index], schools: Array.from(listed, (school) => schoolIds[school]) };
  } catch (error) {
    return { schools: [], fault: messageOf(error) };
  }
}

function suggestionsFor({ lists }: Problem, typed: string): string[] {
  const wanted = typed.toLowerCase();
  const found: string[] = [];
  for (const id of lists.studentIds)
    if (id.toLowerCase().includes(wanted) && found.push(id) === MOST_SUGGESTIONS) break;
  return found;
}

/** Pairs to force or forbid. */
export function Rules({ problem, rules, onChange }: Props): JSX.Element {
  const [typed, setTyped] = useState('');
  const [picked, setPicked] = useState('');
  const listId = useId();
  const { student, schools, fault, suggestions } = useMemo(
    () => ({ ...lookUp(problem, typed), suggestions: suggestionsFor(problem, typed) }),
    [problem, typed],
  );
  const asked = useTask(
    problem,
    async (api) => new Set(student === undefined ? [] : await api.stableSchools(student)),
    [student],
  );
  const labelOf = (id: string): string =>
    asked.status === 'done' && !asked.value?.has(id) ? `${id} (never stable)` : id;
  const school = schools.includes(picked)
    ? picked
    : (schools.find((id) => asked.value?.has(id)) ?? schools.at(0));
  const own = problem.forced.students.length + problem.forbidden.students.length;
  const add = (forced: boolean): void => {
    if (student === undefined || school === undefined) return;
    onChange([
      ...rules.filter((rule) => rule.student !== student || rule.school !== school),
      { student, school, forced },
    ]);
  };
  return (
    <>
      <h2>Force or forbid a pair</h2>
      <Field label="Student">
        {(ids) => (
          <input
            {...ids}
            list={listId}
            autocomplete="off"
            placeholder={`Such as ${problem.lists.studentIds[0] ?? 'a name'}`}
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
        )}
      </Field>
      <Select
        label="School"
        choices={schools.map((id) => [id, labelOf(id)])}
        value={school}
        onChange={(id) => setPicked(id ?? '')}
      />
      <div class="pair">
        <button disabled={school === undefined} onClick={() => add(true)}>
          Force
        </button>
        <button disabled={school === undefined} onClick={() => add(false)}>
          Forbid
        </button>
      </div>
      <datalist id={listId}>
        {suggestions.map((id) => (
          <option value={id} />
        ))}
      </datalist>
      {fault && suggestions.length === 0 && (
        <p class="note sentence" role="alert">
          {fault}
        </p>
      )}
      {rules.length > 0 && (
        <ul class="plain-list">
          {rules.map((rule) => {
            const text = `${rule.student} ${rule.forced ? 'at' : 'not at'} ${rule.school}`;
            return (
              <li class="rule" key={text}>
                {text}
                <button
                  class="link whole"
                  aria-label={`Remove: ${text}`}
                  onClick={() => onChange(rules.filter((other) => other !== rule))}
                >
                  Remove
                </button>
              </li>
            );
          })}
        </ul>
      )}
      {own > 0 && <p class="note">Pairs that the files force or forbid apply too: {own}.</p>}
    </>
  );
}
