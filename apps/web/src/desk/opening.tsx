/** Takes in files. Where their place is plain they go there, and otherwise the user is asked. */
import { formatOf } from '@smcut/io';
import { isolated, listed } from '@smcut/report';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { noteText } from '../advice.js';
import { aside } from '../engine.js';
import { Dialog } from '../parts/dialog.js';
import { Select } from '../parts/fields.js';
import { joined, sizeOfRound, type Upload, withFiles, type Work, workOn } from '../work.js';
import type { Arrival } from '../worker/arrival.js';
import type { Desk } from './use-desk.js';

export type Open = (files: readonly Upload[], intent?: 'add') => Promise<void>;

function withArrival(work: Work, { files, roles, policy = work.policy, places = [] }: Arrival): Work {
  const renamed = places.filter((place) =>
    files.some(
      ({ file, outdates }) =>
        outdates === place.file && outdates !== file.name && formatOf(file.name) === 'csv',
    ),
  );
  const corrections = renamed.reduce(
    (old, place) => (old.some(({ file }) => file === place.file) ? old : [...old, place]),
    work.data.corrections,
  );
  const next = withFiles({ ...work, data: { ...work.data, corrections } }, files);
  return { ...next, policy, rounds: [], data: { ...next.data, corrections: roles ?? next.data.corrections } };
}

const afresh = ({ files, roles, policy }: Arrival): Work =>
  withArrival(workOn(files.map(({ file }) => file)), { files: [], roles, policy });

/** After a round, a newer file is one of the changes for the next. */
const asLate = (work: Work, { files }: Arrival): Work => ({
  ...work,
  next: joined(work.next, {
    files: files.map(({ file, outdates = file.name }) => ({ ...file, name: outdates })),
  }),
});

interface QuestionProps {
  readonly work: Work;
  readonly arrival: Arrival;
  readonly mayBeLate: boolean;
  readonly onAnswer: (work?: Work, step?: string) => void;
}

function Question({ work, arrival, mayBeLate, onAnswer }: QuestionProps): JSX.Element {
  const [files, setFiles] = useState(arrival.files);
  const chosen = { ...arrival, files };
  const own = work.data.files.map(({ name }) => name);
  const hasRounds = work.rounds.length > 0;
  const areAllNewer =
    !arrival.roles && !arrival.policy && files.every(({ outdates }) => outdates !== undefined);
  const names =
    listed(files.map(({ file }) => file.name)) || (arrival.policy ? 'the policy' : 'the saved roles');
  return (
    <Dialog title={`What should be done with ${names}?`} onClose={() => onAnswer()}>
      <p>
        {hasRounds && 'Later rounds build on the data as they are. '}
        {!hasRounds &&
          mayBeLate &&
          'Other data for round 1 may change anybody’s seat, so keep them as they are if offers are out. '}
        Whichever you choose can be undone.
      </p>
      {arrival.faults?.map((fault) => (
        <p class="callout bad">{isolated(noteText(fault, true))}</p>
      ))}
      {arrival.hasReplies && (
        <p class="callout warn">
          If these are replies to your offers, cancel, and press “Open a table of replies…” under Changes.
        </p>
      )}
      {files.map(({ file, outdates }, index) => (
        <Select
          label={file.name}
          choices={
            own.includes(file.name)
              ? [[file.name, `Replaces ${file.name}`]]
              : [
                  [undefined, 'Joins the other files'],
                  ...own.map((name) => [name, `Replaces ${name}`] as const),
                ]
          }
          value={outdates}
          onChange={(name) => setFiles(files.with(index, { file, outdates: name }))}
        />
      ))}
      <div class="row">
        {mayBeLate && areAllNewer && (
          <button onClick={() => onAnswer(asLate(work, chosen), '#changes')}>
            Use from round {work.rounds.length + 2} on
          </button>
        )}
        <button onClick={() => onAnswer(withArrival(work, chosen))}>
          {hasRounds
            ? 'Drop the later rounds, and use from round 1'
            : mayBeLate
              ? 'Use from round 1'
              : 'Use with my work'}
        </button>
        {files.length > 0 && <button onClick={() => onAnswer(afresh(chosen))}>Start afresh from here</button>}
      </div>
    </Dialog>
  );
}

/**
 * @param isGathering Whether the user is at the changes for the next round.
 * @param onOpened Told of the step to go on from.
 */
export function useOpening(
  desk: Desk,
  isGathering: boolean,
  onOpened: (step: string) => void,
): { open: Open; question?: JSX.Element } {
  const [asked, setAsked] = useState<Arrival>();
  // The work may change while the files are looked at.
  const latest = useRef(desk.work);
  latest.current = desk.work;
  // The page cannot know when the first offers went out, but these are signs of it.
  const mayBeLate = (work: Work): boolean => isGathering || work.rounds.length + sizeOfRound(work.next) > 0;
  const finish = (work?: Work, step = '#data'): void => {
    setAsked(undefined);
    if (!work) return;
    desk.change(work);
    onOpened(step);
  };

  const open: Open = async (files, intent) => {
    const archive = files.find(({ name }) => /\.zip$/i.test(name));
    if (archive && files.length > 1)
      throw new Error(`Open ${archive.name} by itself, or the other files without it.`);
    if (archive) {
      const saved = await aside((api) => api.unpack(archive));
      return finish(saved, saved.rounds.length + sizeOfRound(saved.next) > 0 ? '#changes' : '#data');
    }
    const { isExample, data } = latest.current;
    const arrival = await aside((api) => api.arrivalOf(files, isExample ? undefined : data));
    const work = latest.current;
    if (arrival.policy && files.length === 1 && !mayBeLate(work) && !isExample)
      return finish({ ...work, policy: arrival.policy }, '#rules');
    if (isExample) return finish(afresh(arrival));
    if (work.rounds.length > 0)
      return arrival.isNewerExport ? finish(asLate(work, arrival), '#changes') : setAsked(arrival);
    if (mayBeLate(work) && intent !== 'add') return setAsked(arrival);
    const isAddition = intent === 'add' && arrival.files.every(({ outdates }) => outdates === undefined);
    return arrival.isPlain || isAddition ? finish(withArrival(work, arrival)) : setAsked(arrival);
  };

  return {
    open,
    question: asked && (
      <Question
        key={asked}
        work={desk.work}
        arrival={asked}
        mayBeLate={mayBeLate(desk.work)}
        onAnswer={finish}
      />
    ),
  };
}
