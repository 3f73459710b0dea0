import { counted, listed } from '@smcut/report';
import type { JSX } from 'preact';
import { useTask } from '../use-task.js';
import type { Course, Upload } from '../work.js';
import { Outcome } from './outcome.js';

interface Props {
  readonly course: Course;
  readonly offered: Upload;
}

/** Saved work is worked out again when it is opened, and must not change an offer unnoticed. */
export function SavedSeats({ course, offered }: Props): JSX.Element {
  const task = useTask(undefined, (api) => api.differingFrom(course, offered), [offered]);
  return (
    <Outcome task={task} doing="Checking the saved seats">
      {(students) =>
        students.length > 0 && (
          <p class="callout bad" role="alert">
            The seats here differ from those that were saved, for {counted(students.length, 'student')}:{' '}
            {listed(students)}. The file was edited, or saved by another version of this page. The saved seats
            are in its {offered.name}.
          </p>
        )
      }
    </Outcome>
  );
}
