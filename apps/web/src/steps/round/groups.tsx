import { figure, isolated } from '@smcut/report';
import type { JSX } from 'preact';
import { Listing, type ListingColumn } from '../../parts/listing.js';
import type { Group } from '../../worker/groups.js';

const COLUMNS: readonly ListingColumn<Group>[] = [
  {
    title: 'School',
    cell: ({ title, minimum, members }) => (
      <>
        {isolated(title)}{' '}
        {minimum > 0 && (
          <small>
            {members.length === 0 && 'does not run: '}needs at least {figure(minimum)}
          </small>
        )}
      </>
    ),
  },
  {
    title: 'Filled',
    numeric: true,
    cell: ({ members, seats }) => `${figure(members.length)}/${figure(seats)}`,
  },
];

export function Groups({ groups }: { readonly groups: readonly Group[] }): JSX.Element {
  const membersOf = (name: string): JSX.Element => {
    const { members = [] } = groups.find(({ title }) => title === name) ?? {};
    return <p>{members.length > 0 ? members.map(isolated).join(', ') : 'Nobody.'}</p>;
  };
  return (
    <Listing
      title="Every school"
      noun="group"
      searchLabel="Search schools"
      rows={groups}
      wordsOf={({ title }) => [title]}
      columns={COLUMNS}
      opener={['Who', 'Open']}
    >
      {membersOf}
    </Listing>
  );
}
