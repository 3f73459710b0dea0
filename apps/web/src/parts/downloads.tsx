import type { Problem } from '@smcut/io';
import type { Result } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Task } from '../engine.js';
import { useTask } from '../use-task.js';
import { Outcome } from './outcome.js';

const FORMATS = [
  ['csv', 'CSV'],
  ['xlsx', 'Workbook'],
  ['html', 'Report'],
] as const;

interface Request {
  readonly name: string;
  readonly write: Task<Blob>;
}

interface Props {
  readonly problem: Problem;
  readonly title: string;
  /** Missing while there is no answer to the present settings. */
  readonly result?: Result;
}

function offer(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function Saving({ problem, request }: Pick<Props, 'problem'> & { readonly request: Request }): JSX.Element {
  const task = useTask(problem, async (api) => offer(await request.write(api), request.name), [request]);
  return <Outcome task={task} doing="Writing the file" />;
}

/** Offers an example as a workbook, which shows how to lay out one's own. */
export function Template({ problem, name }: Pick<Props, 'problem'> & { readonly name: string }): JSX.Element {
  const [request, setRequest] = useState<Request>();
  return (
    <div class="template">
      <button
        class="link"
        onClick={() => setRequest({ name: `${name}.xlsx`, write: (api) => api.template() })}
      >
        Get this market as a workbook
      </button>
      <small>Put in your own data, and drop it on this page.</small>
      {request && <Saving problem={problem} request={request} />}
    </div>
  );
}

export function Downloads({ problem, title, result }: Props): JSX.Element {
  const [request, setRequest] = useState<Request>();
  const ready = result?.kind === 'infeasible' ? undefined : result;
  return (
    <>
      <h2>Download</h2>
      <div class="downloads" role="group" aria-label="Download">
        {FORMATS.map(([format, label]) => (
          <button
            disabled={!ready}
            onClick={() =>
              ready &&
              setRequest({ name: `${ready.kind}.${format}`, write: (api) => api.save(ready, format, title) })
            }
          >
            {label}
          </button>
        ))}
      </div>
      {request && <Saving problem={problem} request={request} />}
    </>
  );
}
