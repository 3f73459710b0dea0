import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from './advice.js';
import { Amend } from './desk/amend.js';
import { KeepingTrouble, KeptState, SaveButton, UndoButtons } from './desk/bar.js';
import { useOpening } from './desk/opening.js';
import { type Start, useDesk } from './desk/use-desk.js';
import iconUrl from './icon.svg';
import { obstacleIn } from './obstacles.js';
import { useDrop } from './parts/drop.js';
import { FileButton, OnFault } from './parts/file-button.js';
import { Kept } from './parts/kept.js';
import { sizeOf } from './parts/market-bar.js';
import { Notes } from './parts/notes.js';
import { Outcome } from './parts/outcome.js';
import { SavedSeats } from './parts/saved-seats.js';
import { readingFor } from './policy.js';
import type { Sample } from './sample.js';
import { ChangesStep } from './steps/changes/changes.js';
import { DataStep } from './steps/data/data.js';
import { ResultStep } from './steps/result.js';
import { RulesStep } from './steps/rules.js';
import { WhatIfStep } from './steps/what-if/what-if.js';
import { useTask } from './use-task.js';
import { Theory, VIEWS } from './views/theory.js';
import { copyOf, offeredIn } from './work.js';

const STEPS = [
  { hash: '#data', label: 'Your data', Step: DataStep, mends: true },
  { hash: '#rules', label: 'Your rules', Step: RulesStep, mends: true },
  { hash: '#result', label: 'The result', Step: ResultStep, mends: false },
  { hash: '#changes', label: 'Changes', Step: ChangesStep, mends: false },
  { hash: '#what-if', label: 'What if', Step: WhatIfStep, mends: false },
];

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => {
      setHash(location.hash);
      scrollTo(0, 0);
    };
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return [...STEPS, ...VIEWS].some((view) => view.hash === hash) ? hash : STEPS[0].hash;
}

export function App({ start }: { readonly start: Start }): JSX.Element {
  const desk = useDesk(start);
  const { work } = desk;
  const [sample, setSample] = useState<Sample | undefined>(
    work.isExample ? { kind: 'example', name: 'district' } : undefined,
  );
  const [fault, setFault] = useState<string>();
  const current = useHash();
  const step = STEPS.find(({ hash }) => hash === current);
  const loading = useTask(undefined, (api) => api.load(work.data, work.policy), [
    work.data,
    JSON.stringify(readingFor(work.policy)),
  ]);
  const loaded = loading.value;
  const problem = loading.status === 'done' ? loaded?.problem : undefined;
  const onFault = (error?: unknown): void => setFault(error === undefined ? undefined : messageOf(error));
  const isGathering = current === '#changes' && !obstacleIn('fill', loaded?.problem, work.policy);
  const { open, question } = useOpening(desk, isGathering, (hash) => {
    onFault();
    setSample(undefined);
    if (step) location.hash = hash;
  });
  const [dropped, setDropped] = useState(0);
  const dragging = useDrop((files) => {
    setDropped((count) => count + 1);
    void Promise.all(files.map(copyOf))
      .then(open)
      .catch(onFault)
      .finally(() => setDropped((count) => count - 1));
  });
  const offered = offeredIn(work);
  const link = ({ hash, label }: { hash: string; label: string }): JSX.Element => (
    <a href={hash} aria-current={hash === current ? 'page' : undefined}>
      {label}
    </a>
  );
  return (
    <OnFault.Provider value={onFault}>
      <Amend.Provider value={desk.amend}>
        <header aria-busy={dropped > 0}>
          <div class="frame">
            <div class="masthead row">
              <img src={iconUrl} width={30} height={30} alt="" />
              <h1>smcut</h1>
              <p class="tagline">From applications to offers</p>
              <p class="privacy">Children’s data never leave this browser</p>
            </div>
            <div class="desk row">
              <FileButton label="Open files…" onFiles={open} />
              <SaveButton work={work} />
              <UndoButtons desk={desk} />
              <p class="about">
                {(step || !sample) &&
                  loaded?.problem &&
                  `${work.isExample ? 'Example: ' : ''}${sizeOf(loaded.problem)}`}
              </p>
              <KeptState desk={desk} />
            </div>
            <div class="tabs">
              <nav class="numbered" aria-label="Steps">
                {STEPS.map(link)}
              </nav>
              <nav aria-label="Theory">
                <span>Theory</span>
                {VIEWS.map(link)}
              </nav>
            </div>
          </div>
        </header>
        <main class="frame stack">
          {fault && (
            <p class="callout bad row" role="alert">
              {fault} <button onClick={() => onFault()}>Dismiss</button>
            </p>
          )}
          <KeepingTrouble desk={desk} />
          <Outcome task={loading} doing="Reading the files" />
          {offered && <SavedSeats key={offered.serial} course={work} offered={offered} />}
          {loaded && (step ? !step.mends : !sample) && (
            <Notes notes={loaded.notes} level="error">
              <a href="#data">Mend this under Your data</a>
            </Notes>
          )}
          {STEPS.map(
            ({ hash, Step, mends }) =>
              loaded &&
              (mends || loaded.problem) && (
                <Kept key={hash} shown={hash === current}>
                  <Step work={work} loaded={loaded} onChange={desk.change} onOpen={open} />
                </Kept>
              ),
          )}
          <Kept key="theory" shown={!step}>
            <Theory
              {...{ current, sample }}
              own={problem && work}
              ownTitle={work.data.files.map(({ name }) => name).join(', ')}
              onChange={setSample}
            />
          </Kept>
        </main>
        {dragging && <div class="dropping">Drop files or a folder to open them</div>}
        {question}
      </Amend.Provider>
    </OnFault.Provider>
  );
}
