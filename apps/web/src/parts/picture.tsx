import type { Markup } from '@smcut/report/html';
import type { JSX } from 'preact';

/** Shows what the report code drew, in which users' text is already escaped. */
export function Picture({ of }: { readonly of: Markup }): JSX.Element {
  return <div class="picture" dangerouslySetInnerHTML={{ __html: of.markup }} />;
}
