/** Gathers what has happened since the last offers. */
import { limits } from '@smcut/io';
import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../advice.js';
import { run } from '../../engine.js';
import { Field, Select } from '../../parts/fields.js';
import { FileButton } from '../../parts/file-button.js';
import { NameField } from '../../parts/name-field.js';
import { Outcome } from '../../parts/outcome.js';
import { useTask } from '../../use-task.js';
import { joined, NO_CHANGES, type Round, sizeOfRound, type Upload } from '../../work.js';
import type { ShownRound } from '../round/round.js';
import type { StepProps } from '../step.js';
import { NewerFiles, type ReadReplies, RepliesRead, SeatsBack } from './news.js';
import { Pending } from './pending.js';

interface Props extends StepProps {
  readonly last: ShownRound;
  readonly labelOf: (id: string) => string;
}

export function NextRound({ work, loaded, last, labelOf, onChange }: Props): JSX.Element {
  const { data, policy, rounds, next } = work;
  const [fault, setFault] = useState<string>();
  const [replies, setReplies] = useState<ReadReplies & { readonly next: Round }>();
  const [busy, setBusy] = useState(false);
  // The work may change while an id is looked up.
  const latest = useRef(work);
  latest.current = work;
  const [picked, setPicked] = useState<string>();
  const applications = loaded.tables.find(({ table }) => table === 'preferences')?.file;
  const outdated = data.files.find(({ name }) => name === picked)?.name ?? applications ?? data.files[0].name;
  const ids = useMemo(
    () => ({
      student: last.seats.map(({ student }) => student),
      school: last.schools.map(({ school }) => school),
    }),
    [last],
  );
  /** The student in a form, and whether they are out once this round's changes so far are made. */
  async function studentIn(fields: FormData): Promise<[id: string, isOut: boolean]> {
    const [id, hasLeft] = await run((api) => api.applicantMeant(last.course, String(fields.get('student'))));
    const { declines, reinstate = [] } = latest.current.next;
    return [id, hasLeft ? !reinstate.includes(id) : declines.includes(id)];
  }
  async function decline(fields: FormData): Promise<void> {
    const [id, isOut] = await studentIn(fields);
    if (isOut) throw new Error(`${JSON.stringify(labelOf(id))} has declined already.`);
    add({ declines: [id] });
  }
  async function takeBack(fields: FormData): Promise<void> {
    const [id, isOut] = await studentIn(fields);
    if (!isOut) throw new Error(`${JSON.stringify(labelOf(id))} has no decline to take back.`);
    add({ reinstate: [id] });
  }
  const setSeats = async (fields: FormData): Promise<void> => {
    const school = await run((api) => api.schoolMeant(last.course, String(fields.get('school'))));
    add({ capacities: [{ school, capacity: Number(fields.get('seats')) }] });
  };

  async function attempt(action: () => Promise<unknown>, form?: HTMLFormElement): Promise<void> {
    setBusy(true);
    try {
      await action();
      setFault(undefined);
      form?.reset();
    } catch (error) {
      setFault(messageOf(error, true));
    }
    setBusy(false);
  }
  const add = (added: Partial<Round>): void =>
    onChange({ ...latest.current, next: joined(latest.current.next, added) });
  const submit =
    (action: (fields: FormData) => Promise<void>) =>
    (event: Event): void => {
      event.preventDefault();
      const form = event.currentTarget as HTMLFormElement;
      void attempt(() => action(new FormData(form)), form);
    };
  async function readReplies(source: Upload | string): Promise<void> {
    const read = await run((api) => api.readReplies(last.course, source));
    const accepts = new Set(read.accepts);
    const all = joined(latest.current.next, read);
    const round = { ...all, declines: all.declines.filter((id) => !accepts.has(id)) };
    onChange({ ...latest.current, next: round });
    setReplies({ ...read, spared: all.declines.filter((id) => accepts.has(id)), next: round });
  }

  const title = `Round ${rounds.length + 2}: what has changed?`;
  const count = sizeOfRound(next);
  const needsTrial = next.files.length + (next.reinstate?.length ?? 0) > 0;
  const news = useTask(
    undefined,
    async (api) => (needsTrial ? api.newsIn({ data, policy, rounds }, next) : undefined),
    [data, policy, rounds, next],
  );
  const isSound = news.status === 'done' && news.value !== undefined && !('fault' in news.value);
  return (
    <section class="card" aria-label="Next round" aria-busy={busy}>
      <h2>{title}</h2>
      <div class="changes">
        <form onSubmit={submit(decline)}>
          <h3>Declines</h3>
          <p class="note">The student gives up their seat and every waiting list.</p>
          <NameField label="Student who declines" name="student" ids={ids.student} labelOf={labelOf} />
          <button>Add the decline</button>
        </form>
        {last.declined.length > 0 && (
          <form onSubmit={submit(takeBack)}>
            <h3>A mistaken decline</h3>
            <p class="note">They get their seat back if it is free, or go first on its waiting list.</p>
            <NameField
              label="Student who did not mean to decline"
              name="student"
              ids={last.declined}
              labelOf={labelOf}
            />
            <button>Take back the decline</button>
          </form>
        )}
        <form onSubmit={submit(setSeats)}>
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
            onFiles={([file]) => add({ files: [{ ...file, name: outdated }] })}
          />
        </div>
        <form onSubmit={submit((fields) => readReplies(String(fields.get('list'))))}>
          <h3>Many at once</h3>
          <p class="note">
            Those who decline, one a line. Or a table with “student” and “accepted” (yes or no), or “school”
            and “seats”.
          </p>
          <Field label="Paste a list">
            {(field) => <textarea {...field} name="list" required rows={2} />}
          </Field>
          <button>Add the list</button>
          <FileButton
            single
            label="Open a table of replies…"
            onFiles={([file]) => attempt(() => readReplies(file))}
          />
        </form>
      </div>
      {fault && (
        <p class="callout bad lines sentence" role="alert">
          {fault}
        </p>
      )}
      {replies?.next === next && (
        <RepliesRead {...replies} labelOf={labelOf} onReinstate={() => add({ reinstate: replies.tooLate })} />
      )}
      {(count > 0 || next.latest) && (
        <Pending round={next} labelOf={labelOf} onChange={(round) => onChange({ ...work, next: round })} />
      )}
      {needsTrial && (
        <Outcome task={news} doing="Trying the changes">
          {(found) =>
            found && (
              <>
                {(next.files.length > 0 || 'fault' in found) && (
                  <NewerFiles news={found} onKeepLatest={() => add({ latest: true })} />
                )}
                {'reinstated' in found && (
                  <SeatsBack lead="Once this round is made" reinstated={found.reinstated} labelOf={labelOf} />
                )}
              </>
            )
          }
        </Outcome>
      )}
      <button
        class="onward"
        disabled={count === 0 || busy || (needsTrial && !isSound)}
        onClick={() => onChange({ ...work, rounds: [...rounds, next], next: NO_CHANGES })}
      >
        Make the offers of round {rounds.length + 2}
      </button>
    </section>
  );
}
