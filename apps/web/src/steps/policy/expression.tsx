/** A rule's expression: in menus where they can show it, and otherwise as text. */
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Menu, TextBox } from '../../parts/fields.js';
import {
  type Clause,
  clauseOn,
  constantOf,
  type Sentence,
  sentenceOf,
  type Term,
  TESTS,
  textOf,
  valueOf,
} from './clauses.js';

interface Props {
  /** What the expression is to its rule: "Condition". */
  readonly label: string;
  readonly text: string;
  readonly terms: readonly Term[];
  readonly onChange: (text: string) => void;
}

const choicesOf = (terms: readonly Term[]): [string, string][] =>
  terms.map(({ text, label }) => [text, label]);

/** @param children The menus, if they can show the text. */
function Either({
  label,
  text,
  onChange,
  children,
}: Props & { readonly children?: ComponentChildren }): JSX.Element {
  const [wantsText, setWantsText] = useState(false);
  return (
    <div class="expression" role="group" aria-label={label}>
      {children && !wantsText ? (
        children
      ) : (
        <TextBox aria-label={`${label} as text`} class="formula" value={text} onChange={onChange} />
      )}
      {children ? (
        <button class="link" onClick={() => setWantsText(!wantsText)}>
          {wantsText ? 'Use the menus' : 'Edit as text'}
        </button>
      ) : (
        <small>The menus cannot show this, so it stays as text.</small>
      )}
    </div>
  );
}

interface ClauseProps extends Pick<Props, 'terms'> {
  readonly clause: Clause;
  readonly onChange: (clause: Clause) => void;
}

function ClauseMenus({ clause, terms, onChange }: ClauseProps): JSX.Element {
  const { left, test, right } = clause;
  const [own, other] = [left, right].map((operand) => terms.find(({ text }) => text === operand));
  const likely = constantOf(own?.values[0] ?? '');
  return (
    <>
      <Menu
        aria-label="Column"
        choices={terms.map((term) => [term, term.label] as const)}
        value={own}
        onChange={(term) => term && onChange(clauseOn(term, terms))}
      />
      <Menu
        aria-label="Test"
        choices={TESTS}
        value={test}
        onChange={(chosen) => onChange({ left, test: chosen, right: right ?? likely })}
      />
      {right !== undefined && (
        <Menu
          aria-label="Compared with"
          choices={[['', test === 'in' ? 'these, parted by ;' : 'this value'], ...choicesOf(terms)]}
          value={other?.text ?? ''}
          onChange={(term) => onChange({ ...clause, right: term || likely })}
        />
      )}
      {right !== undefined && !other && (
        <TextBox
          aria-label="Value"
          suggestions={own?.values}
          value={valueOf(right)}
          onChange={(value) => onChange({ ...clause, right: constantOf(value) })}
        />
      )}
    </>
  );
}

export function ConditionField(props: Props): JSX.Element {
  const { text, terms, onChange } = props;
  const menus = ({ joiner, clauses }: Sentence): JSX.Element => {
    const set = (change: Partial<Sentence>): void => onChange(textOf({ joiner, clauses, ...change }));
    return (
      <>
        {clauses.map((clause, index) => (
          <div class="clause" role="group" aria-label={`Part ${index + 1}`}>
            {index > 0 && (
              <Menu
                aria-label="Joined by"
                choices={(['and', 'or'] as const).map((word) => [word, word] as const)}
                value={joiner}
                onChange={(word) => set({ joiner: word })}
              />
            )}
            <ClauseMenus
              {...{ clause, terms }}
              onChange={(next) => set({ clauses: clauses.with(index, next) })}
            />
            {clauses.length > 1 && (
              <button class="link" onClick={() => set({ clauses: clauses.toSpliced(index, 1) })}>
                Remove this part
              </button>
            )}
          </div>
        ))}
        <button class="link" onClick={() => set({ clauses: [...clauses, clauseOn(terms[0], terms)] })}>
          Add a part
        </button>
      </>
    );
  };
  const sentence = sentenceOf(text, terms);
  return <Either {...props}>{sentence && menus(sentence)}</Either>;
}

/** One column, or the distance. */
export function TermField(props: Props): JSX.Element {
  const { text, terms, onChange } = props;
  return (
    <Either {...props}>
      {terms.some((term) => term.text === text) && (
        <div class="clause">
          <Menu aria-label="Column" choices={choicesOf(terms)} value={text} onChange={onChange} />
        </div>
      )}
    </Either>
  );
}
