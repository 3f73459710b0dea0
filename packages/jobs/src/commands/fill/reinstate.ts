import { findId, InputError, type MatchingFile, type Problem } from '@smcut/io';
import type { Round } from '../../rounds/round.js';

/** A decline that is taken back. `school` is needed only if the earlier round does not say which seat was given up. */
export interface Reinstatement {
  readonly student: string;
  readonly school?: string;
}

export interface Reinstated {
  readonly student: string;
  /** The seat that they had given up, or null if they had none. */
  readonly gaveUp: string | null;
  readonly school: string | null;
  /** Whether that seat was taken, so that they are now first on its waiting list. */
  readonly waiting: boolean;
}

/**
 * The round before, with these students back in it and without a seat.
 * @throws InputError for one who has not declined.
 */
export function withoutDeclines<Earlier extends Round & Pick<MatchingFile, 'schools'>>(
  problem: Problem,
  earlier: Earlier,
  asked: readonly Reinstatement[],
): Earlier & { back: number[] } {
  const gaveUp = earlier.gaveUp?.slice() ?? earlier.schools.map(() => -1);
  const back = asked.map(({ student: typed, school }) => {
    const student = findId(problem, 'student', typed);
    const refuse = (fault: string): never => {
      throw new InputError(`${JSON.stringify(typed)} ${fault}`, {
        code: 'bad-reinstatement',
        option: 'reinstate',
      });
    };
    if (!earlier.declined?.includes(student))
      refuse('has not declined, so `reinstate` has nothing to take back');
    if (school !== undefined) gaveUp[student] = school === '' ? -1 : findId(problem, 'school', school);
    else if (earlier.schools[student] >= 0) gaveUp[student] = earlier.schools[student];
    else if (!earlier.gaveUp)
      refuse(
        `gave up a seat that the result does not name; give \`reinstate: ${typed}=SCHOOL\`, with nothing after the sign if they had none`,
      );
    return student;
  });
  if (back.length === 0) return { ...earlier, gaveUp, back };
  return {
    ...earlier,
    gaveUp,
    back,
    declined: earlier.declined?.filter((student) => !back.includes(student)),
    reinstated: [...new Set([...(earlier.reinstated ?? []), ...back])].sort((a, b) => a - b),
  };
}
