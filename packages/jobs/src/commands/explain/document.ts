import { type Column, counted, type Document, field, figure, listed, ordinal, table } from '@smcut/report';
import { credentialColumns } from '../../parts/credentials.js';
import { marketFact } from '../../parts/facts.js';
import { rulesFacts } from '../../parts/rules.js';
import type { Application, LastAdmitted } from './applications.js';
import { choiceWords } from './letter.js';
import type { ExplainAllResult, ExplainResult, Explanation } from './run.js';

const FIELDS = ['rank', 'school', 'status', 'priority', 'cutoff', 'capacity'] as const;

const BEYOND = {
  ties: ', using the ties',
  'sibling-priority': ', under sibling priority',
  'minimum-sizes': ', with minimum sizes',
  'limits-only': ', within the limits alone',
  'strong-stability': ', with ties left as ties',
  couples: ', with couples',
};

const matchingWords = ({ objectives, market, policy }: ExplainResult | ExplainAllResult): string =>
  objectives.join(', then ') || ((market.couples ?? policy?.stability) ? 'no objective' : 'as given');

function reasonOf({ status, priority, cutoff, supervisor, claimFrom, fails }: Application): string {
  const place = `priority ${figure(priority ?? 0)}${claimFrom ? ` and a claim through ${claimFrom}` : ''}`;
  return {
    placed: `placed here, with ${place}`,
    'not-listed': 'the school does not list this student',
    'no-seats': 'the school has no seats',
    full: `full: the cut-off is ${figure(cutoff ?? 0)}, and this student has ${place}`,
    'lost-tie': `full: tied at the cut-off, ${place}, and lost the tie-break`,
    lower: 'they prefer the seat they have',
    reserved: 'full: every seat is held by a group that it is reserved for',
    'supervisor-full': `supervisor ${supervisor} is full${cutoff === null ? '' : `: the cut-off is ${figure(cutoff)}, and this student has ${place}`}`,
    'offers-stand': 'its seats were offered in an earlier round',
    declined: 'the student has declined',
    'claim-unmet': `full: the claim through ${claimFrom} is not met`,
    waived: 'passed over, by their own consent',
    closed: 'closed: it has a minimum size, and does not run',
    allocated: 'passed over, though the school would take them',
    'not-eligible': `not eligible: ${fails?.rule}`,
  }[status];
}

/** The student's numbers, and those of the lowest student in a seat that was open to them. */
function numberColumns<Row extends Application>(rows: readonly Row[]): Column<Row>[] {
  const lastOf = ({ lastAdmitted, cutoff }: Row): LastAdmitted | undefined =>
    lastAdmitted.find(({ priority }) => priority === cutoff);
  return [
    field('waiting'),
    ...credentialColumns(rows, ({ credentials }) => credentials),
    ...credentialColumns(rows, lastOf, 'last '),
  ];
}

const waitingLists = ({ choices }: Explanation): string =>
  choices
    .flatMap(({ school, waiting }) => (waiting === null ? [] : `${school} (${ordinal(waiting)})`))
    .join('; ');

export function explanationsDocument(result: ExplainAllResult): Document {
  const { students } = result;
  const choices = students.flatMap(({ student, choices: own }) =>
    own.map((choice) => ({ ...choice, student })),
  );
  const sheetOnly = <Row>(column: Column<Row>): Column<Row> => ({ ...column, title: undefined });
  return {
    headline: `Explanations for ${counted(students.length, 'student')}`,
    facts: [['Matching', matchingWords(result)], marketFact(result), ...rulesFacts(result)],
    blocks: [
      table({
        title: 'Explanations',
        sheet: 'explanations',
        briefRows: 3,
        bare: true,
        rows: students,
        columns: [
          field('student', 'Student'),
          field('school'),
          field('rank'),
          field('reserve'),
          ...credentialColumns(students, ({ credentials }) => credentials).map(sheetOnly),
          { field: 'waiting', value: waitingLists },
          { title: 'Explanation', field: 'explanation', value: ({ letter }) => letter.join(' ') },
          students[0]?.credentials.drawn && {
            field: 'place in the lottery',
            value: ({ credentials }) => credentials.drawn?.place ?? null,
          },
        ],
      }),
      table({
        sheet: 'choices',
        rows: choices,
        columns: [field('student'), ...FIELDS.map((key) => field(key)), ...numberColumns(choices)],
      }),
    ],
  };
}

export function explainDocument(result: ExplainResult): Document {
  const { school, choices, stableSchools, beyond } = result;
  const student = result.name ? `${result.name} (${result.student})` : result.student;
  const seat = choices.find(({ status }) => status === 'placed');
  const others = stableSchools.filter((other) => other !== school);
  const under = result.lottery ? ' under this lottery' : '';
  const fixed =
    choices[0]?.status === 'declined'
      ? 'none: the student has declined'
      : stableSchools.length === 0
        ? `none: no stable matching${under} places this student`
        : `none: every stable matching${under} gives this seat`;
  return {
    headline:
      school === null
        ? `${student} has no seat`
        : `${student} is at ${school}, ${seat ? choiceWords(seat, 'their') : result.couple ? `the couple’s ${ordinal(result.rank ?? 0)} choice` : 'by the fallback'}`,
    facts: [
      ['Matching', `${matchingWords(result)}${beyond ? BEYOND[beyond] : ''}`],
      beyond
        ? beyond !== 'couples' && [
            beyond === 'sibling-priority' ? 'No claims' : 'By lottery',
            `stable matchings give ${listed(stableSchools) || 'no seat'}`,
          ]
        : ['Other seats', others.length > 0 ? `some stable matching gives ${listed(others)}` : fixed],
      choices.length === 0 && !result.couple && ['Choices', 'this student lists no school'],
      ...rulesFacts(result),
    ],
    blocks: [
      table({
        title: beyond ? 'Choices' : 'Choices, and whether any stable matching makes them possible',
        briefRows: Infinity,
        rows: choices.filter(({ status, stable }) => status !== 'lower' || stable),
        columns: [
          field('rank', 'Rank'),
          field('school', 'School'),
          !beyond && {
            title: 'Possible',
            show: ({ allowed, stable }) => (allowed ? 'yes' : stable ? 'barred by constraints' : 'no'),
          },
          { title: 'In this matching', show: reasonOf },
        ],
      }),
      table({
        title: 'In words for the student',
        bare: true,
        briefRows: Infinity,
        rows: result.letter,
        columns: [{ title: 'Paragraph', show: (text) => text }],
      }),
      table({
        sheet: 'choices',
        rows: choices,
        columns: [
          ...FIELDS.map((key) => field(key)),
          field('stable'),
          field('allowed'),
          ...numberColumns(choices),
        ],
      }),
    ],
  };
}
