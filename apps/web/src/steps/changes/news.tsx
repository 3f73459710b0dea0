/** What a newer file or a list of replies has brought. */
import { counted } from '@smcut/report';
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
        {news.differences.changed.length > 0 && <p>The waiting lists will follow the new choices.</p>}
      </div>
      <Notes notes={news.notes} level="warning" isLocked />
    </>
  );
}

export interface ReadReplies extends Replies {
  /** Those who accept, and were among this round's declines until then. */
  readonly spared: readonly string[];
}

export function RepliesRead({ declines, accepts, spared, tooLate, notes }: ReadReplies): JSX.Element {
  return (
    <>
      <div class={`callout notes ${tooLate.length > 0 ? 'warn' : ''}`} role="status">
        <p>
          The list has {counted(declines.length, 'new decline')} and {counted(accepts.length, 'acceptance')}.
        </p>
        <Names lead="Taken off this round’s declines, as they accept" names={spared} />
        <Names lead="They accept, but gave up their seat in an earlier round" names={tooLate} />
      </div>
      <Notes notes={notes} level="warning" isLocked />
      <Notes notes={notes} level="info" isLocked />
    </>
  );
}
