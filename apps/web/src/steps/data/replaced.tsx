import type { JSX } from 'preact';
import { WhoChanged } from '../../parts/differences.js';
import { Outcome } from '../../parts/outcome.js';
import { useTask } from '../../use-task.js';
import type { Course } from '../../work.js';

/** Who has changed since the files that newer ones replaced. */
export function Replaced({ data, policy }: Course): JSX.Element {
  const task = useTask(undefined, (api) => api.sinceReplaced(data, policy), [data, policy]);
  const accounts = data.files.flatMap(({ name, replaces }) =>
    replaces ? `${name} replaced ${replaces.name === name ? 'its earlier version' : replaces.name}.` : [],
  );
  return (
    <Outcome task={task} doing="Comparing the files">
      {(found) =>
        found && (
          <section class="callout notes" aria-label="Who changed">
            <strong>{accounts.join(' ')}</strong>
            <WhoChanged {...found} newcomer="new student" />
          </section>
        )
      }
    </Outcome>
  );
}
