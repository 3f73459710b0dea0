import type { Problem } from '@smcut/io';
import type { Result } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useTask } from '../use-task.js';
import type { FileFormat } from '../worker/index.js';
import { Outcome } from './outcome.js';

const FORMATS = [
  ['csv', 'CSV'],
  ['xlsx', 'Workbook'],
  ['html', 'Report'],
] as const;

interface Request {
  readonly result: Result;
  readonly format: FileFormat;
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

function Saving({
  problem,
  title,
  request,
}: Omit<Props, 'result'> & { readonly request: Request }): JSX.Element {
  const { result, format } = request;
  const task = useTask(
    problem,
    async (api) => offer(await api.save(result, format, title), `${result.kind}.${format}`),
    [request],
  );
  return <Outcome task={task} doing="Writing the file" />;
}

export function Downloads({ problem, title, result }: Props): JSX.Element {
  const [request, setRequest] = useState<Request>();
  const ready = result?.kind === 'infeasible' ? undefined : result;
  return (
    <>
      <h2>Download</h2>
      <div class="downloads" role="group" aria-label="Download">
        {FORMATS.map(([format, label]) => (
          <button disabled={!ready} onClick={() => ready && setRequest({ result: ready, format })}>
            {label}
          </button>
        ))}
      </div>
      {request && <Saving problem={problem} title={title} request={request} />}
    </>
  );
}
