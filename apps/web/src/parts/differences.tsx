import { counted, isolated, listed } from '@smcut/report';
import type { JSX } from 'preact';
import type { Differences } from '../worker/differences.js';

const MOST_LISTED = 12;

/** Some students after a lead-in. Many are folded, and none is left out. */
export function Names({
  lead,
  names,
}: {
  readonly lead: string;
  readonly names: readonly string[];
}): JSX.Element | null {
  if (names.length === 0) return null;
  const all = isolated(listed(names, Infinity));
  return names.length <= MOST_LISTED ? (
    <p>
      {lead}: {all}.
    </p>
  ) : (
    <details>
      <summary>{lead}</summary>
      {all}.
    </details>
  );
}

/** @param newcomer What a student who is new is called. */
export function WhoChanged({
  added,
  gone,
  changed,
  regraded,
  newcomer,
}: Differences & { readonly newcomer: string }): JSX.Element {
  const isSame = added.length + gone.length + changed.length + regraded.length === 0;
  return (
    <>
      {isSame && <p>The students and their choices are the same.</p>}
      <Names lead={counted(added.length, newcomer)} names={added} />
      <Names lead={`${counted(gone.length, 'student')} no longer there`} names={gone} />
      <Names lead={`The choices of ${counted(changed.length, 'student')} have changed`} names={changed} />
      <Names
        lead={`The priority or group of ${counted(regraded.length, 'student')} has changed`}
        names={regraded}
      />
    </>
  );
}
