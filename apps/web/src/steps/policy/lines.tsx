/** The kinds of rule: a condition, which may apply only at some schools, and a measure. */
import type { Condition, LocalCondition, Measure } from '@smcut/admissions';
import type { ComponentChildren, JSX } from 'preact';
import { Select } from '../../parts/fields.js';
import type { RuleProps } from './card.js';
import { nameFor, type Term } from './clauses.js';
import { ConditionField, TermField } from './expression.js';
import { RuleName, Tally } from './rule.js';

interface Props<Rule> extends Pick<RuleProps, 'loaded' | 'checked'> {
  readonly rule: Rule;
  readonly path: string;
  readonly onChange: (rule: Rule) => void;
  /** Further fields. */
  readonly children?: ComponentChildren;
}

const isMeasurable = ({ holds }: Term): boolean => holds === 'numbers' || holds === 'yes or no';

/** Families are told a rule's name, or else its formula. So the name follows the menus until the user gives one. */
function withCondition<Rule extends Condition>(rule: Rule, text: string, terms: readonly Term[]): Rule {
  const { name: old, ...rest } = rule;
  const name = old === undefined || old === nameFor(String(rule.if), terms) ? nameFor(text, terms) : old;
  return { ...(name && { name }), ...rest, if: text } as Rule;
}

/** On the first column that the rules beside it do not use. */
export function newCondition(terms: readonly Term[] = [], beside: unknown = []): Condition {
  const used = JSON.stringify(beside);
  const { start = '' } = terms.find(({ text }) => !used.includes(text)) ?? terms.at(0) ?? {};
  return withCondition({ if: start }, start, terms);
}

/** A column that was made the tier is also here under its header, which does not say which way it runs. */
export function newMeasure(terms: readonly Term[] = []): Measure {
  const numbers = terms.flatMap(({ holds, text }) => (holds === 'numbers' ? text : []));
  const lowest = numbers.find((text) => /distance|^student\.(tier|rank)$/.test(text));
  return lowest ? { lowest } : { highest: numbers.at(0) ?? '' };
}

export function ConditionRule<Rule extends Condition>(
  props: Props<Rule> & { readonly place?: JSX.Element },
): JSX.Element {
  const { rule, loaded, onChange, children, place } = props;
  return (
    <>
      <div class="fields">
        <RuleName {...props} />
        {children}
      </div>
      <ConditionField
        label="Condition"
        text={String(rule.if)}
        terms={loaded.terms ?? []}
        onChange={(text) => onChange(withCondition(rule, text, loaded.terms ?? []))}
      />
      {place}
      <Tally {...props} />
    </>
  );
}

export function LocalRule<Rule extends LocalCondition>(props: Props<Rule>): JSX.Element {
  const { rule, loaded, onChange } = props;
  const { at, ...everywhere } = rule;
  const terms = (loaded.terms ?? []).filter(({ side }) => side === 'school');
  const start = terms.find(({ text }) => text === 'school.id')?.start ?? '';
  const place = (
    <>
      <div class="fields">
        <Select
          label="Applies at"
          choices={[
            [false, 'Every school'],
            [true, 'The schools where…'],
          ]}
          value={at !== undefined}
          onChange={(isLocal) => onChange(isLocal ? { ...rule, at: start } : (everywhere as Rule))}
        />
      </div>
      {at !== undefined && (
        <ConditionField
          label="Schools"
          text={String(at)}
          terms={terms}
          onChange={(text) => onChange({ ...rule, at: text })}
        />
      )}
    </>
  );
  return <ConditionRule {...props} place={place} />;
}

export function MeasureRule(props: Props<Measure>): JSX.Element {
  const { rule, loaded, onChange } = props;
  const { highest, lowest, ...rest } = rule;
  const [way, text] = [highest === undefined ? 'lowest' : 'highest', String(highest ?? lowest ?? '')];
  return (
    <>
      <div class="fields">
        <RuleName {...props} />
        <Select
          label="Order"
          choices={[
            ['highest', 'Highest first'],
            ['lowest', 'Lowest first'],
          ]}
          value={way}
          onChange={(chosen) => onChange({ ...rest, [chosen]: text })}
        />
      </div>
      <TermField
        label="Measure"
        text={text}
        terms={(loaded.terms ?? []).filter(isMeasurable)}
        onChange={(next) => onChange({ ...rule, [way]: next })}
      />
      <Tally {...props} verb="Known for" />
    </>
  );
}
