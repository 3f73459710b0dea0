/** Gathers what has happened since the last offers. */
import { limits } from '@smcut/io';
import { counted, figure } from '@smcut/report';
import type { JSX } from 'preact';
import { useId, useMemo, useRef, useState } from 'preact/hooks';
import { run, type Task } from '../engine.js';
import { Field, Select } from '../parts/fields.js';
import { FileButton } from '../parts/file-button.js';
import { folded } from '../parts/listing.js';
import { messageOf } from '../use-task.js';
import { merged, NO_CHANGES, type Round, type Upload } from '../work.js';
import type { ShownRound } from './round.js';
import type { StepProps } from './step.js';

interface Props extends StepProps {
  readonly last: ShownRound;
}

const MOST_SUGGESTIONS = 30;
const MOST_SHOWN = 40;

const ask = <T,>(task: Task<T>): Promise<T> => run(task, undefined, new AbortController().signal);

function NameField({
  label,
  name,
  ids,
}: {
  label: string;
  name: string;
  ids: readonly string[];
}): JSX.Element {
  const [typed, setTyped] = useState('');
  const list = useId();
  const texts = useMemo(() => ids.map(folded), [ids]);
  const wanted = folded(typed);
  const suggestions = ids.filter((_, index) => texts[index].includes(wanted)).slice(0, MOST_SUGGESTIONS);
  return (
    <Field label={label}>
      {(field) => (
        <>
          <input
            {...{ ...field, name, list }}
            required
            autocomplete="off"
            placeholder={`Such as ${ids[0] ?? 'a name'}`}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
          <datalist id={list}>
            {suggestions.map((id) => (
              <option value={id} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}

/** A later number of seats replaces an earlier one. */
export const joined = (
  old: Round,
  { declines = [], capacities = [], files = [] }: Partial<Round>,
): Round => ({
  declines: [...new Set([...old.declines, ...declines])],
  capacities: [...new Map([...old.capacities, ...capacities].map((each) => [each.school, each])).values()],
  files: merged(old.files, files),
});

function Pending({ round, onChange }: { round: Round; onChange: (round: Round) => void }): JSX.Element {
  const without = <Key extends keyof Round>(key: Key, item: Round[Key][number]): Round => ({
    ...round,
    [key]: round[key].filter((other) => other !== item),
  });
  const items = [
    ...round.files.map((file) => [`A newer ${file.name}`, () => without('files', file)] as const),
    ...round.capacities.map(
      (each) =>
        [`${each.school} has ${counted(each.capacity, 'seat')}`, () => without('capacities', each)] as const,
    ),
    ...round.declines.toReversed().map((id) => [`${id} declines`, () => without('declines', id)] as const),
  ];
  return (
    <ul class="plain-list pending" aria-label="Changes for this round">
      {items.slice(0, MOST_SHOWN).map(([text, rest]) => (
        <li class="rule" key={text}>
          {text}
          <button class="link whole" aria-label={`Remove: ${text}`} onClick={() => onChange(rest())}>
            Remove
          </button>
        </li>
      ))}
      {items.length > MOST_SHOWN && (
        <li class="rule">
          and {figure(items.length - MOST_SHOWN)} more
          <button class="link whole" onClick={() => onChange(NO_CHANGES)}>
            Remove all
          </button>
        </li>
      )}
    </ul>
  );
}

export function NextRound({ work, loaded, last, onChange }: Props): JSX.Element {
  const { data, rounds, next } = work;
  const [fault, setFault] = useState<string>();
  const [busy, setBusy] = useState(false);
  // The work may change while an id is looked up.
  const latest = useRef(work);
  latest.current = work;
  const [picked, setPicked] = useState<string>();
  const applications = loaded.tables.find(({ table }) => table === 'preferences')?.file;
  const outdated = picked ?? applications ?? data.files[0].name;
  const ids = useMemo(
    () => ({
      student: last.seats.map(({ student }) => student),
      school: last.schools.map(({ school }) => school),
    }),
    [last],
  );
  const known = (side: keyof typeof ids, fields: FormData): Promise<string> =>
    ask((api) => api.idOf(last.course, side, String(fields.get(side))));

  async function add(
    change: () => Partial<Round> | Promise<Partial<Round>>,
    form?: HTMLFormElement,
  ): Promise<void> {
    setBusy(true);
    try {
      const added = await change();
      onChange({ ...latest.current, next: joined(latest.current.next, added) });
      setFault(undefined);
      form?.reset();
    } catch (error) {
      setFault(messageOf(error));
    }
    setBusy(false);
  }
  const submit =
    (change: (fields: FormData) => Promise<Partial<Round>>) =>
    (event: Event): void => {
      event.preventDefault();
      const form = event.currentTarget as HTMLFormElement;
      void add(() => change(new FormData(form)), form);
    };
  const readReplies = ([file]: Upload[]): void =>
    void add(() => ask((api) => api.readReplies(last.course, file)));

  const title = `Round ${rounds.length + 2}: what has changed?`;
  const count = next.declines.length + next.capacities.length + next.files.length;
  return (
    <section class="card" aria-label="Next round" aria-busy={busy}>
      <h2>{title}</h2>
      <div class="changes">
        <form onSubmit={submit(async (fields) => ({ declines: [await known('student', fields)] }))}>
          <h3>Declines</h3>
          <p class="note">The student gives up their seat and every waiting list.</p>
          <NameField label="Student who declines" name="student" ids={ids.student} />
          <button>Add the decline</button>
        </form>
        <form
          onSubmit={submit(async (fields) => ({
            capacities: [{ school: await known('school', fields), capacity: Number(fields.get('seats')) }],
          }))}
        >
          <h3>Seats</h3>
          <p class="note">Give the school’s new total. If it shrinks, nobody loses a seat.</p>
          <div class="pair">
            <NameField label="School" name="school" ids={ids.school} />
            <Field label="Seats now">
              {(field) => (
                <input {...field} name="seats" type="number" required min={0} max={limits.capacity} />
              )}
            </Field>
          </div>
          <button>Set the seats</button>
        </form>
        <div>
          <h3>Late applicants</h3>
          <p class="note">Export the form again, with everyone in it. Whoever is new applied late.</p>
          <Select
            label="File to replace"
            choices={data.files.map(({ name }) => [name, name])}
            value={outdated}
            onChange={setPicked}
          />
          <FileButton
            single
            label="Open the newer file…"
            onFiles={([file]) => void add(() => ({ files: [{ ...file, name: outdated }] }))}
          />
        </div>
        <div>
          <h3>Many at once</h3>
          <p class="note">
            A table with the headers “student” and “status” (declined or accepted), or “school” and “seats”.
          </p>
          <FileButton single label="Open a table of replies…" onFiles={readReplies} />
        </div>
      </div>
      {fault && (
        <p class="callout bad lines sentence" role="alert">
          {fault}
        </p>
      )}
      {count > 0 && <Pending round={next} onChange={(round) => onChange({ ...work, next: round })} />}
      <button
        class="onward"
        disabled={count === 0 || busy}
        onClick={() => onChange({ ...work, rounds: [...rounds, next], next: NO_CHANGES })}
      >
        Make the offers of round {rounds.length + 2}
      </button>
    </section>
  );
}
