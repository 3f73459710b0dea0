import type { Random } from '@smcut/lattice';
import { below, orderBy, range } from './draw.js';

const SCHOOLS = [
  ['Ashgrove', 'music'],
  ['Brookside', 'science'],
  ['Cedar Hill', 'sport'],
  ['Dunmore', 'music'],
  ['Elmfield', 'science'],
  ['Fairview', 'sport'],
  ['Glenwood', 'music'],
  ['Hartley', 'science'],
  ['Inverley', 'sport'],
  ['Juniper', 'music'],
  ['Kingsway', 'science'],
  ['Larkfield', 'sport'],
];
const GIVEN_NAMES =
  `Ana Ben Cleo Dev Ella Femi Gus Hana Ivan Jade Kofi Lena Milo Nia Omar Pia Quinn Rosa Sam Tara
  Uma Vik Wren Xavi Yara Zeno Alba Bo Cyrus Dina Emil Faye Gil Hugo Isla Jun`.split(/\s+/);
const SURNAMES =
  `Adler Banda Costa Diaz Eze Fox Gray Haddad Ito Jones Khan Lund Mora Novak Okoye Park Quist Rossi
  Silva Tran Usman Vega Wolf Xu Young Zhou`.split(/\s+/);
const SEATS = 3;
/** The first families have two children. */
const PAIRS = GIVEN_NAMES.length - SURNAMES.length;

/** A made-up town as a problem file. Its schools lean to pupils who like them less, which leaves room to choose. */
export function district(random: Random): object {
  const spot = (): number[] => [5 * random(), 5 * random()];
  const sites = SCHOOLS.map(spot);
  const homes = SURNAMES.map(spot);
  const schoolIds = SCHOOLS.map(([name]) => name);
  const pupils = GIVEN_NAMES.map((name, index) => {
    const family = index < 2 * PAIRS ? index >> 1 : index - PAIRS;
    const [x, y] = homes[family];
    const distances = sites.map(
      (site) => Math.round(10 * (Math.abs(site[0] - x) + Math.abs(site[1] - y))) / 10,
    );
    const list = orderBy(sites.length, (school) => distances[school] + 8 * random());
    return { id: `${name} ${SURNAMES[family]}`, distances, list };
  });
  const prioritiesOf = (school: number): string[] =>
    orderBy(pupils.length, (pupil) => 45 * random() - pupils[pupil].list.indexOf(school)).map(
      (pupil) => pupils[pupil].id,
    );
  const leavers = (count: number): string[] =>
    orderBy(pupils.length, random)
      .slice(0, count)
      .map((index) => pupils[index].id);
  const resized = (capacity: number): object[] => [
    { school: schoolIds[below(sites.length, random)], capacity },
  ];
  return {
    students: pupils.map(({ id, list }) => ({ id, preferences: list.map((school) => schoolIds[school]) })),
    schools: SCHOOLS.map(([id, activity], school) => ({
      id,
      capacity: SEATS,
      priorities: prioritiesOf(school),
      activity,
    })),
    siblings: range(PAIRS).map((family) => [pupils[2 * family].id, pupils[2 * family + 1].id]),
    costs: pupils.flatMap(({ id, list, distances }) =>
      list.map((school) => ({ student: id, school: schoolIds[school], cost: distances[school] })),
    ),
    twoStage: {
      lambda: 2,
      scenarios: [
        { probability: 0.4 },
        { probability: 0.2, absentStudents: leavers(2) },
        { probability: 0.3, capacities: resized(SEATS - 1) },
        { probability: 0.1, absentStudents: leavers(1), capacities: resized(SEATS - 2) },
      ],
    },
  };
}
