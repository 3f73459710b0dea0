/** The policy beside a draft of another. */
import type { MechanismFacts, Policy } from '@smcut/jobs';
import { isolated } from '@smcut/report';
import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { LABELS, labelOf, valueName } from '../../controls.js';
import { aside } from '../../engine.js';
import { Select } from '../../parts/fields.js';
import { FileButton } from '../../parts/file-button.js';
import { mechanismIn, switchOf, without } from '../../policy.js';
import type { Upload } from '../../work.js';
import type { Checked } from '../policy/card.js';
import { Findings, PolicyEditor, useChecked } from '../policy/editor.js';
import { mechanismName } from '../policy/mechanisms.js';
import { isLocked, type StepProps } from '../step.js';
import { Figure, figureIn } from './figures.js';
import { QuestionForm } from './question.js';

const PARTS = {
  guarantee: 'Guarantee',
  eligible: 'Required',
  priority: 'Priority',
  reserves: 'Reserved',
  fallback: 'Fallback',
};

function wordsFor(key: string, value: unknown): string {
  const values: unknown[] = [value].flat();
  return values.every((each) => typeof each === 'string')
    ? values.map((each) => valueName(key, each)).join(', then ')
    : JSON.stringify(value);
}

function linesOf({ policy, words }: Checked, usual?: MechanismFacts): string[] {
  const own = switchOf(mechanismIn(policy));
  const { lottery, ...rest } = without(policy, [
    ...(Object.keys(PARTS) as (keyof Policy)[]),
    ...(own ? [own] : []),
  ]);
  const lineOf = ([key, value]: [string, unknown]): string =>
    value === true ? labelOf(key) : `${labelOf(key)}: ${wordsFor(key, value)}`;
  return [
    ...words.map(({ part, text }) => `${PARTS[part]}: ${text}`),
    mechanismName(policy, usual),
    ...Object.entries({ ...lottery, ...rest }).map(lineOf),
  ];
}

interface SideProps {
  readonly title: string;
  readonly own?: Checked;
  readonly other?: Checked;
  readonly usual?: MechanismFacts;
  readonly children?: ComponentChildren;
}

function Side({ title, own, other, usual, children }: SideProps): JSX.Element {
  const theirs = other && !other.fault ? linesOf(other, usual) : undefined;
  return (
    <section class="card" aria-label={title}>
      <h2>{title}</h2>
      {own?.fault && <p class="note">It has a fault, and cannot be run as it is.</p>}
      <ul class="plain-list">
        {(own && !own.fault ? linesOf(own, usual) : []).map((line) => (
          <li>
            {isolated(line)} {theirs?.includes(line) === false && <span class="badge warn">differs</span>}
          </li>
        ))}
      </ul>
      {children}
    </section>
  );
}

export function TwoPolicies(props: StepProps): JSX.Element {
  const { work, loaded, onChange } = props;
  const { data, policy, otherPolicy: other = policy } = work;
  const [first, second] = [useChecked(data, policy), useChecked(data, other)];
  const [isEditing, setEditing] = useState(false);
  const [group, setGroup] = useState<string>();
  const columns = (loaded.terms ?? []).filter(
    ({ side, header }) => side === 'student' && header !== '' && header !== 'id',
  );
  const byGroup = columns.find(({ header }) => header === group)?.header;
  // The work may change while a file is read.
  const latest = useRef(work);
  latest.current = work;
  const setOther = (otherPolicy?: Policy): void => onChange({ ...latest.current, otherPolicy });
  const open = async ([file]: Upload[]): Promise<void> => setOther(await aside((api) => api.policyIn(file)));
  return (
    <>
      <div class="columns">
        <Side title="Your policy" own={first.value} other={second.value} usual={loaded.usual} />
        <Side title="The other policy" own={second.value} other={first.value} usual={loaded.usual}>
          {!work.otherPolicy && (
            <p class="note">It starts as a copy of yours. Changing it changes no seat.</p>
          )}
          <div class="row">
            <button aria-expanded={isEditing} onClick={() => setEditing(!isEditing)}>
              {isEditing ? 'Hide its rules' : 'Change its rules'}
            </button>
            <FileButton single label="Open a policy…" onFiles={open} />
            {work.otherPolicy && <button onClick={() => setOther()}>Copy yours again</button>}
            {work.otherPolicy && !isLocked(props) && (
              <button onClick={() => onChange({ ...work, policy: other, otherPolicy: policy })}>
                Swap, and use this one
              </button>
            )}
          </div>
        </Side>
      </div>
      <Findings task={second} />
      {isEditing && (
        <div class="stack draft" role="group" aria-label="The rules of the other policy">
          <PolicyEditor
            policy={other}
            loaded={loaded}
            checked={second.value}
            advise={() => ''}
            onChange={setOther}
          />
        </div>
      )}
      <QuestionForm
        work={work}
        title="Who would win and lose?"
        lead="Both policies are run on the same lottery, unless you gave them different ones. Better and worse are under the other policy."
        ask={(fields) => ({ kind: 'diff', other, byGroup, draws: figureIn(fields, 'draws') })}
      >
        <div class="fields">
          <Select
            label={LABELS.byGroup}
            choices={[
              [undefined, 'Everyone together'],
              ...columns.map(({ header }) => [header, header] as const),
            ]}
            value={byGroup}
            onChange={setGroup}
          />
          <Figure
            label={LABELS.draws}
            name="draws"
            placeholder="Only your own"
            hint="Many draws tell which differences are only luck."
            min={2}
            max={1_000_000}
          />
        </div>
      </QuestionForm>
    </>
  );
}
