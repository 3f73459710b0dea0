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

export function offer(blob: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function Saving({
  problem,
  request,
}: Partial<Pick<Props, 'problem'>> & { readonly request: Request }): JSX.Element {
  const task = useTask(problem, async (api) => offer(await request.write(api), request.name), [request]);
  return <Outcome task={task} doing="Writing the file" />;
}

interface ButtonProps extends Request, Partial<Pick<Props, 'problem'>> {
  readonly look?: 'link';
  readonly children: string;
}

export function DownloadButton({ problem, name, write, look, children }: ButtonProps): JSX.Element {
  const [request, setRequest] = useState<Request>();
  return (
    <>
      <button class={look} onClick={() => setRequest({ name, write })}>
        {children}
      </button>
      {request && <Saving problem={problem} request={request} />}
    </>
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
