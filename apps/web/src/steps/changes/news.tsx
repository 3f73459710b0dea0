/** What a newer file, a list of replies or a decline taken back has brought. */
import type { Reinstated } from '@smcut/jobs';
import { counted, isolated } from '@smcut/report';
import type { JSX } from 'preact';
import { Names, WhoChanged } from '../../parts/differences.js';
import { Notes } from '../../parts/notes.js';
import type { News } from '../../worker/checks.js';
import type { Replies } from '../../worker/replies.js';

export function NewerFiles({
  news,
  onKeepLatest,
}: {
  readonly news: News;
  readonly onKeepLatest: () => void;
}): JSX.Element {
  if ('fault' in news)
    return (
      <div class="callout bad notes" role="alert">
        <p class="lines">{news.fault}</p>
        <p class="row">
          Mend the newer file and open it again, or remove it.
          {news.isSentTwice && <button onClick={onKeepLatest}>Keep the later of two forms</button>}
        </p>
      </div>
    );
  return (
    <>
      <div class="callout notes" role="status">
        <WhoChanged {...news.differences} newcomer="late applicant" />
        {news.differences.changed.length + news.differences.regraded.length > 0 && (
          <p>The waiting lists will follow the newer file. Nobody loses a seat by it.</p>
        )}
      </div>
      <Notes notes={news.notes} level="warning" isLocked />
    </>
  );
}

interface Labelled {
  readonly labelOf: (id: string) => string;
}

function fateOf({ gaveUp, school, waiting }: Reinstated): string {
  const now = school === null ? 'no seat' : `a seat at ${school}`;
  if (waiting)
    return `the seat at ${gaveUp} has gone to someone else, who keeps it. They are first on its waiting list, with ${now} meanwhile`;
  if (gaveUp === null) return `they had no seat to give up. They are back on the waiting lists, with ${now}`;
  return school === gaveUp
    ? `the seat at ${school} is free, and is theirs again`
    : `they gave up ${gaveUp}, and get ${now}, which they like at least as much`;
}

/** What becomes of the seats whose decline is taken back. */
export function SeatsBack({
  lead,
  reinstated,
  labelOf,
}: Labelled & { readonly lead: string; readonly reinstated: readonly Reinstated[] }): JSX.Element | null {
  if (reinstated.length === 0) return null;
  return (
    <section class="callout notes" aria-label={lead}>
      <strong>{lead}</strong>
      {reinstated.map((each) => (
        <p>{isolated(`${labelOf(each.student)}: ${fateOf(each)}.`)}</p>
      ))}
      <p>No offer is withdrawn.</p>
    </section>
  );
}

export interface ReadReplies extends Replies {
  /** Those who accept, and were among this round's declines until then. */
  readonly spared: readonly string[];
}

export function RepliesRead({
  declines,
  accepts,
  spared,
  tooLate,
  notes,
  labelOf,
  onReinstate,
}: ReadReplies & Labelled & { readonly onReinstate: () => void }): JSX.Element {
  return (
    <>
      <div class={`callout notes ${tooLate.length > 0 ? 'warn' : ''}`} role="status">
        <p>
          The list has {counted(declines.length, 'new decline')} and {counted(accepts.length, 'acceptance')}.
        </p>
        <Names lead="Taken off this round’s declines, as they accept" names={spared.map(labelOf)} />
        <Names lead="They accept, but gave up their seat in an earlier round" names={tooLate.map(labelOf)} />
        {tooLate.length > 0 && (
          <p>
            <button onClick={onReinstate}>Take back {counted(tooLate.length, 'decline')}</button>
          </p>
        )}
      </div>
      <Notes notes={notes} level="warning" isLocked />
      <Notes notes={notes} level="info" isLocked />
    </>
  );
}
