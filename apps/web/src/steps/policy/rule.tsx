/** The frame of one rule, and of a list of them. */
import { counted, figure, isolated } from '@smcut/report';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { TextField } from '../../parts/fields.js';
import type { Checked } from './card.js';

interface Placed {
  /** In the policy. */
  readonly path: string;
  readonly checked?: Checked;
}

/** For how many applications the rule holds, or what is wrong with it. */
export function Tally({
  path,
  checked,
  verb = 'Holds for',
}: Placed & { readonly verb?: string }): JSX.Element | null {
  const { fault, counts } = checked ?? {};
  if (fault?.path.replace(/\.(if|at|seats|highest|lowest)$/, '') === path)
    return <p class="callout bad sentence">{isolated(fault.message)}</p>;
  const count = counts?.[path];
  if (!count) return null;
  return (
    <p class="tally">
      <span class={`badge ${count.holds === 0 ? 'warn' : 'good'}`}>
        {verb} {figure(count.holds)} of {counted(count.of, 'application')}
      </span>
    </p>
  );
}

interface Named {
  readonly name?: string;
}

export function RuleName<Rule extends Named>({
  rule,
  onChange,
}: {
  readonly rule: Rule;
  readonly onChange: (rule: Rule) => void;
}): JSX.Element {
  const { name = '', ...rest } = rule;
  return (
    <TextField
      label="Name"
      placeholder="Optional"
      hint="What families are told."
      value={name}
      onChange={(typed) => onChange({ ...(typed && { name: typed }), ...rest } as Rule)}
    />
  );
}

interface ListProps<Rule> {
  /** What one is called: "Tier". */
  readonly noun: string;
  readonly rules?: readonly Rule[];
  readonly onChange: (rules: Rule[]) => void;
  readonly children: (rule: Rule, onChange: (rule: Rule) => void, index: number) => ComponentChildren;
}

export function RuleList<Rule>({
  noun,
  rules = [],
  onChange,
  children,
}: ListProps<Rule>): JSX.Element | null {
  const list = useRef<HTMLOListElement | null>(null);
  const moved = useRef<string | undefined>(undefined);
  // The keyboard follows the rule that it moved.
  useLayoutEffect(() => {
    const buttons = [...(list.current?.querySelectorAll('button') ?? [])];
    const own = buttons.filter(
      ({ dataset }) => dataset.moves !== undefined && dataset.moves === moved.current,
    );
    (
      own.find(({ textContent }) => textContent === document.activeElement?.textContent) ?? own.at(0)
    )?.focus();
    moved.current = undefined;
  }, [rules]);
  if (rules.length === 0) return null;
  const titleAt = (index: number): string => `${noun} ${index + 1}`;
  const mover = (from: number, to: number, way: string): JSX.Element | false =>
    to in rules && (
      <button
        class="link"
        data-moves={titleAt(from)}
        aria-label={`Move ${way}: ${titleAt(from)}`}
        onClick={() => {
          moved.current = titleAt(to);
          onChange(rules.with(from, rules[to]).with(to, rules[from]));
        }}
      >
        Move {way}
      </button>
    );
  return (
    <ol ref={list} class="plain-list">
      {rules.map((rule, index) => (
        <li>
          <div class="stated" role="group" aria-label={titleAt(index)}>
            <div class="row">
              <b>{titleAt(index)}</b>
              {mover(index, index - 1, 'up')}
              {mover(index, index + 1, 'down')}
              <button
                class="link"
                aria-label={`Remove: ${titleAt(index)}`}
                onClick={() => onChange(rules.toSpliced(index, 1))}
              >
                Remove
              </button>
            </div>
            {children(rule, (next) => onChange(rules.with(index, next)), index)}
          </div>
        </li>
      ))}
    </ol>
  );
}
