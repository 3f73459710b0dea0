import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import type { Account } from './texts.js';

interface OptionProps {
  /** That of its radio buttons. Without one it is a checkbox. */
  readonly group?: string;
  readonly label: string;
  readonly account: Account;
  readonly checked: boolean;
  readonly onChange: () => void;
  readonly children?: ComponentChildren;
}

export function Option({ group, label, account, checked, onChange, children }: OptionProps): JSX.Element {
  const id = useId();
  const shared = { id, checked, onChange, 'aria-describedby': `${id}-account` };
  return (
    <div class="option">
      {group ? <input type="radio" name={group} {...shared} /> : <input type="checkbox" {...shared} />}
      <label for={id}>{label}</label>
      <p id={`${id}-account`}>
        {account[0]}{' '}
        <span class="price">
          <b>The price:</b> {account[1]}
        </span>
      </p>
      {children}
    </div>
  );
}
