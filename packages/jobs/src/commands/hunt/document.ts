import { type Blocks, counted, type Document, type Fact, field, figure, table } from '@smcut/report';
import { proofOf } from '../../modules/proof.js';
import type { SmallMarket } from './markets.js';
import type { HuntResult } from './run.js';

const marketTables = ({ students, schools }: SmallMarket): Blocks => [
  table({
    title: 'Students',
    briefRows: Infinity,
    rows: students,
    columns: [
      field('id', 'Student'),
      { title: 'Preferences', show: ({ preferences }) => preferences.join(', ') },
    ],
  }),
  table({
    title: 'Schools',
    briefRows: Infinity,
    rows: schools,
    columns: [
      field('id', 'School'),
      field('capacity', 'Seats'),
      schools.some(({ activity }) => activity) && {
        title: 'Activity',
        show: ({ activity }) => activity ?? '',
      },
      { title: 'Priorities', show: ({ priorities }) => priorities.join(', ') },
    ],
  }),
];

export function huntDocument(result: HuntResult): Document {
  const { counterexample, markets, telling, failed, notLinear, constant, skipped, skipReason, seed } = result;
  const search: (Fact | false)[] = [
    ['Markets', `${figure(markets)} drawn with seed ${seed}; ${figure(telling)} had independent rotations`],
    skipped > 0 && ['Warning', `skipped ${counted(skipped, 'market')}, the first because ${skipReason}`],
  ];
  if (!counterexample) {
    const ran = telling - skipped;
    const linear = ran - notLinear - constant;
    return {
      headline: 'No counterexample was found, which proves nothing',
      facts: [
        ...search,
        [
          'Verdicts',
          `${figure(notLinear)} representable and not linear, ${figure(linear)} linear, ${figure(constant)} constant`,
        ],
        ran > 0 && constant === ran && ['Warning', 'the objective was constant on every market'],
      ],
    };
  }
  const { students, schools, siblings, certificate } = counterexample;
  const { facts, proof } = proofOf(certificate);
  return {
    headline: `Not representable in general: it fails on ${counted(students.length, 'student')} and ${counted(schools.length, 'school')}`,
    refusal: true,
    facts: [
      ...facts,
      [
        'Size',
        result.smallest
          ? 'no counterexample can be smaller'
          : `the smallest of ${figure(failed)} found, each shrunk until no one part could go`,
      ],
      siblings.length > 0 && ['Siblings', siblings.map((group) => group.join(' and ')).join('; ')],
      ...search,
    ],
    blocks: [...marketTables(counterexample), proof],
  };
}
