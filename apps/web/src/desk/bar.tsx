/** The controls for the work as a whole. */
import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { aside } from '../engine.js';
import { exampleWork } from '../example.js';
import { Dialog } from '../parts/dialog.js';
import { offer } from '../parts/downloads.js';
import { OnFault } from '../parts/file-button.js';
import type { Work } from '../work.js';
import { stepBetween } from './history.js';
import type { Desk, Keeping } from './use-desk.js';

interface Props {
  readonly desk: Desk;
}

export function SaveButton({ work }: { readonly work: Work }): JSX.Element {
  const [busy, setBusy] = useState(false);
  const onFault = useContext(OnFault);
  const save = (): void => {
    setBusy(true);
    void aside((api) => api.pack(work))
      .then((archive) => offer(archive, `smcut-round-${work.rounds.length + 1}.zip`), onFault)
      .finally(() => setBusy(false));
  };
  return (
    <button aria-busy={busy} onClick={save}>
      {busy ? 'Saving…' : 'Save work'}
    </button>
  );
}

export function UndoButtons({ desk: { past, work, future, undo, redo } }: Props): JSX.Element {
  const [before, after] = [past.at(-1), future.at(0)];
  return (
    <>
      {before && (
        <button class="undo" onClick={undo}>
          Undo {stepBetween(before, work)}
        </button>
      )}
      {after && (
        <button aria-label={`Redo ${stepBetween(work, after)}`} onClick={redo}>
          Redo
        </button>
      )}
    </>
  );
}

const STATES: Record<Keeping, string> = {
  nothing: '',
  writing: 'Kept in this browser.',
  kept: 'Kept in this browser.',
  refused: 'Not kept.',
  unreadable: 'Not kept.',
};

export function KeptState({ desk: { keeping, work, change, erase } }: Props): JSX.Element | null {
  const [asking, setAsking] = useState(false);
  const onFault = useContext(OnFault);
  if (keeping === 'nothing') return null;
  return (
    <div class="kept row" aria-busy={keeping === 'writing'}>
      <span>{STATES[keeping]}</span>
      {!work.isExample && (
        <button class="link" onClick={() => change(exampleWork())}>
          Start afresh
        </button>
      )}
      <button class="link" onClick={() => setAsking(true)}>
        Erase…
      </button>
      {asking && (
        <Dialog title="Erase the work from this browser?" onClose={() => setAsking(false)}>
          <p>
            The files, rules and rounds go, with every earlier version of them. This cannot be undone. Files
            that you saved or downloaded stay where they are.
          </p>
          <div class="row">
            <SaveButton work={work} />
            <button
              class="danger"
              onClick={() =>
                void erase()
                  .catch(onFault)
                  .finally(() => setAsking(false))
              }
            >
              Erase everything
            </button>
          </div>
        </Dialog>
      )}
    </div>
  );
}

const TROUBLES: Partial<Record<Keeping, string>> = {
  refused: 'This browser will not keep your work: it may be full, or set to keep nothing.',
  unreadable:
    'This browser holds earlier work that this page cannot open. It is left as it is, and nothing new is kept until you press “Erase…”.',
};

export function KeepingTrouble({ desk: { keeping } }: Props): JSX.Element | null {
  const trouble = TROUBLES[keeping];
  return trouble ? (
    <p class="callout warn" role="alert">
      {trouble} Press “Save work” before you leave the page.
    </p>
  ) : null;
}
