import type { Problem } from '@smcut/io';
import type { Result } from '@smcut/jobs';
import type { TaskState } from '../use-task.js';
import type { Answer } from '../worker/index.js';

/** A view lasts as long as its problem. The settings that it remembers may be of another. */
export interface ViewProps {
  readonly problem: Problem;
  /** What a report calls the market. */
  readonly title: string;
  /** Whether it is the user's data, and not a made-up one. */
  readonly isOwn: boolean;
}

/** The result for the present settings, and never the one before. */
export const freshResult = ({ status, value }: TaskState<Answer>): Result | undefined =>
  status === 'done' ? value?.result : undefined;
