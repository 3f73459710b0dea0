/** What the explorer says about the current matching. */
import { counted, figure } from '@smcut/report';
import type { JSX } from 'preact';
import type { Survey, Visit } from '../worker/explorer.js';
import type { Ranking } from '../worker/rankings.js';

const MOST_MOVES = 6;

/** Its cost, beside the least. */
export function Readings({
  survey: { least, optimal, requires },
  visit,
}: {
  readonly survey: Survey;
  readonly visit?: Visit;
}): JSX.Element {
  // Sums of decimals that are equal may differ in their last bits.
  const gap = Number(((visit?.cost ?? least) - least).toFixed(9));
  const readings = [
    ['Cost', visit?.cost, gap === 0 ? 'the best' : `${gap > 0 ? '+' : ''}${figure(gap)} from the best`],
    [optimal ? 'Optimum' : 'Best found in time', least, 'of all stable matchings'],
    ['Eliminated', visit?.eliminated.length, `of ${counted(requires.length, 'rotation')}`],
    ['Moved', visit?.moved, `of ${figure(visit?.movable ?? 0)} who can move`],
  ] as const;
  return (
    <dl class="figures readings" aria-live="polite">
      {readings.map(([label, value, note]) => (
        <div>
          <dt>{label}</dt>
          <dd class="value">{value === undefined ? '…' : figure(value)}</dd>
          <dd>{value === undefined ? '…' : note}</dd>
        </div>
      ))}
    </dl>
  );
}

export function LastStep({ step }: Pick<Visit, 'step'>): JSX.Element {
  return (
    <>
      <h2>That step moved {counted(step.length, 'student')}</h2>
      <ul class="plain-list moves" aria-label="Last step">
        {step.slice(0, MOST_MOVES).map(({ student, from, to }) => (
          <li>
            <b>{student}</b> {from} → {to}
          </li>
        ))}
        {step.length > MOST_MOVES && <li>and {figure(step.length - MOST_MOVES)} more</li>}
      </ul>
    </>
  );
}

function Lists({ rankings }: { readonly rankings: readonly Ranking[] }): JSX.Element {
  return (
    <dl class="lists">
      {rankings.map(({ owner, entries }) => (
        <div>
          <dt>{owner}</dt>
          <dd>
            {entries.map(({ id, status }) =>
              status === 'current' ? <mark>{id}</mark> : <span class={status}>{id}</span>,
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** The matching, marked on the lists. */
export function Seats({ visit: { rankings, movable } }: { readonly visit: Visit }): JSX.Element {
  const { students, schools } = rankings;
  const half = Math.ceil(students.length / 2);
  const lead = schools
    ? 'Every list, best first. Blue is a partner now, and grey is a partner in another stable matching.'
    : movable === 0
      ? 'Nobody can move.'
      : 'Each student’s stable schools, best first, with their seat in blue. The other students never move.';
  return (
    <section class="card" aria-label="Current matching">
      <h2>Current matching</h2>
      <p class="lead">
        {lead} {movable > students.length && `These are the first ${students.length} of ${figure(movable)}.`}
      </p>
      <div class="columns">
        {schools
          ? (
              [
                ['Students', students],
                ['Schools', schools],
              ] as const
            ).map(([side, lists]) => (
              <div>
                <h3>{side}</h3>
                <Lists rankings={lists} />
              </div>
            ))
          : [students.slice(0, half), students.slice(half)].map((lists) => <Lists rankings={lists} />)}
      </div>
    </section>
  );
}
