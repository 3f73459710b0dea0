import { counted, listed } from '@smcut/report';
import type { JSX } from 'preact';
import { useTask } from '../use-task.js';
import type { Course, Upload } from '../work.js';
import { offer } from './downloads.js';
import { Outcome } from './outcome.js';

interface Props {
  readonly course: Course;
  readonly offered: Upload;
}

/** Saved or kept work is worked out again when it is opened, and must not change an offer unnoticed. */
export function SavedSeats({ course, offered }: Props): JSX.Element {
  const task = useTask(undefined, (api) => api.differingFrom(course, offered), [offered.serial]);
  return (
    <Outcome task={task} doing="Checking the saved seats">
      {(students) =>
        students.length > 0 && (
          <p class="callout bad" role="alert">
            The seats here differ from those that were saved, for {counted(students.length, 'student')}:{' '}
            {listed(students)}. The saved work was edited, or another version of this page made it.{' '}
            <button class="link" onClick={() => offer(offered.contents, offered.name)}>
              Download the earlier seats
            </button>
          </p>
        )
      }
    </Outcome>
  );
}
