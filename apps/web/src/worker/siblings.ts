/** The answer for siblings, with the model and proof behind it, and what forced and forbidden pairs cost. */
import type { Problem } from '@smcut/io';
import { documentOf, type FamilyOutcome, type SiblingsResult } from '@smcut/jobs';
import type { Sublattice } from '@smcut/lattice';
import { type Document, figure, paragraph, section, table } from '@smcut/report';
import { constrain } from '@smcut/representability';
import { allTogether, keepTogether } from '@smcut/siblings';
import { asControl } from '../controls.js';
import { latticeOf } from './lattice.js';

const PROOFS: Partial<Record<string, string>> = {
  'minimum-cut': 'a minimum cut',
  enumeration: 'listing the stable matchings of each independent part',
  'branch-and-bound': 'branch and bound',
  'integer-program': 'an integer program',
};

function modelOf(problem: Problem, lattice: Sublattice, { by, method, families }: SiblingsResult): string {
  if (by === 'school')
    return method === 'minimum-cut'
      ? 'Most families at one school: the paper’s MSSS, whose objective is linear (Theorem 5).'
      : 'Most families at one school. Reserved seats put it beyond the paper’s Theorem 5, so it takes a search.';
  const numbers = new Map(problem.lists.studentIds.map((id, student) => [id, student]));
  const open = families
    .filter(({ status }) => status !== 'impossible')
    .map(({ members }) => members.map((id) => numbers.get(id) ?? -1));
  return {
    yes: 'Families in one activity, where siblings’ lists agree on the order: the paper’s MSSP, which one minimum cut decides (Theorem 6).',
    no: 'Most families in one activity. A minimum cut shows that not all can be (Theorem 6), and the count is not representable in general (Lemma 11).',
    unknown:
      'Families in one activity, where siblings’ lists differ in order: the paper’s MSDP, which is NP-complete (Theorem 7).',
  }[allTogether(lattice, open, problem.activities).answer];
}

/** The families that some stable matching unites, but none that respects the pairs. */
async function barredIn(
  problem: Problem,
  lattice: Sublattice,
  result: SiblingsResult,
): Promise<FamilyOutcome[]> {
  if (result.constraints === 0) return [];
  // Who can be together at all is known before the search for the best begins.
  const free = await keepTogether(lattice, problem.siblings, {
    by: result.by,
    activities: problem.activities,
    timeLimit: 0,
  });
  return result.families.filter(
    ({ status }, index) => status === 'impossible' && free.families[index].status !== 'impossible',
  );
}

function pairsIn(
  { lists }: Problem,
  { students, schools }: Problem['forced'],
): { student: string; school: string }[] {
  return Array.from(students, (student, index) => ({
    student: lists.studentIds[student],
    school: lists.schoolIds[schools[index]],
  }));
}

export async function siblingsDocument(problem: Problem, result: SiblingsResult): Promise<Document> {
  const lattice = latticeOf(problem);
  const allowed = constrain(lattice, {
    forced: pairsIn(problem, problem.forced),
    forbidden: pairsIn(problem, problem.forbidden),
  });
  const barred = await barredIn(problem, lattice, result);
  const { method, optimal, bound, constraints } = result;
  const how = PROOFS[method] ?? method;
  // The document calls a family impossible in any stable matching, which is not so of these.
  const families = result.families.filter((family) => !barred.includes(family));
  const document = documentOf({ ...result, families }, { wording: asControl });
  const tile = barred.length > 0 && {
    label: 'Kept apart',
    value: figure(barred.length),
    note: 'only by forced or forbidden pairs',
  };
  const ofFamilies = document.blocks?.find((block) => block && block.kind === 'section');
  const blocks = (document.blocks ?? []).flatMap((block) => {
    if (block === ofFamilies && families.length === 0) return [];
    if (!block || block.kind !== 'figures') return [block];
    return [
      { ...block, figures: [...block.figures, tile] },
      section(
        'Model and proof',
        null,
        paragraph(modelOf(problem, allowed, result)),
        paragraph(
          optimal
            ? `No stable matching ${constraints > 0 ? 'that respects the forced and forbidden pairs ' : ''}unites more: proved by ${how}.`
            : `Not proved best: time ran out in ${how}, which shows that at most ${figure(bound)} can be together.`,
        ),
      ),
      barred.length > 0 &&
        section(
          'Kept apart by pairs',
          'A stable matching could unite each of these families, but for the pairs that your files force or forbid.',
          table({
            title: 'Kept apart by pairs',
            rows: barred,
            columns: [{ title: 'Family', show: ({ members }) => members.join(', ') }],
          }),
        ),
    ];
  });
  const facts = [...document.facts, tile && ([tile.label, `${tile.value} ${tile.note}`] as const)];
  return { ...document, facts, blocks };
}
