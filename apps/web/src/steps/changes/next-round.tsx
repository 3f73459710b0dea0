/** Gathers what has happened since the last offers. */
import { limits } from '@smcut/io';
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { ask } from '../../engine.js';
import { Field, Select } from '../../parts/fields.js';
import { FileButton } from '../../parts/file-button.js';
import { Outcome } from '../../parts/outcome.js';
import { messageOf, useTask } from '../../use-task.js';
import { joined, NO_CHANGES, type Round, sizeOfRound, type Upload } from '../../work.js';
import type { ShownRound } from '../round/round.js';
import type { StepProps } from '../step.js';
import { NameField } from './name-field.js';
import { NewerFiles, Pending } from './pending.js';

interface Props extends StepProps {
  readonly last: ShownRound;
}

export function NextRound({ work, loaded, last, onChange }: Props): JSX.Element {
  const { data, policy, rounds, next } = work;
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
  const declineIn = async (fields: FormData): Promise<Partial<Round>> => ({
    declines: [await ask((api) => api.declinerOf(last.course, String(fields.get('student'))))],
  });
  const seatsIn = async (fields: FormData): Promise<Partial<Round>> => {
    const school = await ask((api) => api.idOf(last.course, 'school', String(fields.get('school'))));
    return { capacities: [{ school, capacity: Number(fields.get('seats')) }] };
  };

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
  const count = sizeOfRound(next);
  const news = useTask(
    undefined,
    async (api) => (next.files.length > 0 ? api.newsIn({ data, policy, rounds }, next) : undefined),
    [data, policy, rounds, next],
  );
  return (
    <section class="card" aria-label="Next round" aria-busy={busy}>
      <h2>{title}</h2>
      <div class="changes">
        <form onSubmit={submit(declineIn)}>
          <h3>Declines</h3>
          <p class="note">The student gives up their seat and every waiting list.</p>
          <NameField label="Student who declines" name="student" ids={ids.student} />
          <button>Add the decline</button>
        </form>
        <form onSubmit={submit(seatsIn)}>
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
      {next.files.length > 0 && (
        <Outcome task={news} doing="Reading the newer file">
          {(found) => found && <NewerFiles {...found} />}
        </Outcome>
      )}
      {news.status === 'failed' && <p class="note">Mend the newer file and open it again, or remove it.</p>}
      <button
        class="onward"
        disabled={count === 0 || busy || (next.files.length > 0 && news.status !== 'done')}
        onClick={() => onChange({ ...work, rounds: [...rounds, next], next: NO_CHANGES })}
      >
        Make the offers of round {rounds.length + 2}
      </button>
    </section>
  );
}
