/** A form, and the answer to it. The work goes on in a worker of its own while other views are used. */
import { isolated } from '@smcut/report';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { apart } from '../../engine.js';
import { DownloadButton } from '../../parts/downloads.js';
import { Outcome } from '../../parts/outcome.js';
import { Picture } from '../../parts/picture.js';
import { Shown, useTask } from '../../use-task.js';
import type { Work } from '../../work.js';
import type { Asked, Format, Question } from '../../worker/what-if.js';

const FORMATS: readonly (readonly [Format, label: string, ending: string])[] = [
  ['csv', 'CSV', '.csv'],
  ['workbook', 'Workbook', '.xlsx'],
  ['report', 'Report to print', '.html'],
  ['nameless', 'Report without names', '-public.html'],
];

function isOutdated({ data, policy, question }: Asked, work: Work): boolean {
  const others = question.kind === 'diff' ? [question.other, work.otherPolicy ?? work.policy] : [];
  return JSON.stringify([data, policy, others[0]]) !== JSON.stringify([work.data, work.policy, others[1]]);
}

function Answer({ asked, work }: { readonly asked: Asked; readonly work: Work }): JSX.Element {
  const task = useTask(
    undefined,
    async (api, listener) => ({ ...(await api.whatIf(asked, listener())), asked }),
    [asked],
    apart,
  );
  return (
    <Outcome task={task} doing="Working it out">
      {({ asked: answered, result, headline, facts, pictures }) => (
        <>
          {task.status === 'done' && isOutdated(answered, work) && (
            <p class="callout warn">Your data or rules have changed since this was worked out.</p>
          )}
          <section class="card" aria-label="Answer">
            <h2>{isolated(headline)}</h2>
            <Picture of={facts} />
            <div class="row">
              {FORMATS.map(([format, label, ending]) => (
                <DownloadButton
                  name={result.kind + ending}
                  write={(api) => api.findingFile(answered, result, format)}
                >
                  {label}
                </DownloadButton>
              ))}
            </div>
          </section>
          <Picture of={pictures} />
        </>
      )}
    </Outcome>
  );
}

interface Props {
  readonly work: Work;
  readonly title: string;
  readonly lead: string;
  readonly ask: (fields: FormData) => Question;
  readonly children: ComponentChildren;
}

export function QuestionForm({ work, title, lead, ask, children }: Props): JSX.Element {
  const [asked, setAsked] = useState<Asked>();
  const submit = (event: Event): void => {
    event.preventDefault();
    const question = ask(new FormData(event.currentTarget as HTMLFormElement));
    setAsked({ data: work.data, policy: work.policy, question });
  };
  return (
    <>
      <form class="card" aria-label={title} onSubmit={submit}>
        <h2>{title}</h2>
        <p class="lead">{lead}</p>
        {children}
        <button class="onward">Work it out</button>
      </form>
      <Shown.Provider value={true}>{asked && <Answer asked={asked} work={work} />}</Shown.Provider>
    </>
  );
}
