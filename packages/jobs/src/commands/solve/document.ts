import {
  counted,
  type Document,
  type Fact,
  figure,
  figures,
  meansLike,
  rounded,
  warning,
} from '@smcut/report';
import { makerOf } from '../../mechanisms/records.js';
import { moduleFacts } from '../../modules/facts.js';
import type { DocumentOptions } from '../../parts/context.js';
import {
  constraintsFact,
  marketFact,
  outcomeFacts,
  standingFacts,
  toleranceFact,
} from '../../parts/facts.js';
import { matchingTable } from '../../parts/matching.js';
import { changeSections, placedFigure, roomFigure } from '../../parts/outcome.js';
import { policyIn } from '../../parts/policy.js';
import { bestAllocationFact, projectFacts, projectTables } from '../../parts/projects.js';
import { rulesFacts } from '../../parts/rules.js';
import { fixedRoomFact, gainedSection, improvementFact, roomFacts } from '../../parts/ties.js';
import { valueFigure, valueText } from '../../parts/values.js';
import { periodsDocument } from '../../periods/document.js';
import type { SolveResult } from './run.js';

export function solveDocument(result: SolveResult, options: DocumentOptions): Document {
  const { periods, luck } = result;
  if (periods && luck) return periodsDocument({ ...result, periods, luck }, options);
  const maker = makerOf(result, policyIn(result));
  const own = maker.describe?.(result, options);
  if (own?.headline && maker.standsAlone)
    return {
      headline: own.headline,
      facts: [marketFact(result), ...standingFacts(result.standing), ...own.facts, ...rulesFacts(result)],
      blocks: [matchingTable(result, options.problem), figures(placedFigure(result)), ...(own.blocks ?? [])],
    };
  if (own?.headline)
    return {
      headline: own.headline,
      facts: [...own.facts, ...outcomeFacts(result, [])],
      blocks: [
        matchingTable(result, options.problem),
        ...(own.blocks ?? []),
        changeSections(result, { isFinal: false, only: 'report' }),
      ],
    };
  const { weak, improvement, tieGain } = result;
  const hasTieRoom = tieGain !== undefined && tieGain?.improved !== 0;
  const stable = result.notion === 'within-limits' ? 'possible' : weak ? 'weakly stable' : 'stable';
  const { objectives, values, studentOptimalValues, bound, module } = result;
  // A module that is unproved is told of by its own facts.
  const optimal = result.optimal || (module?.proved === false && bound === null);
  const goals = module ? [`the module${module.proved ? '' : ' (unproved)'}`, ...objectives] : objectives;
  const { standing, studentOptimal, moved, room, eliminated } = result;
  const valueFacts = objectives.map((name, index): Fact => {
    const before =
      moved.length > 0 ? ` (student-optimal matching: ${valueText(name, studentOptimalValues[index])})` : '';
    return [
      index === 0 ? 'Value' : '',
      `${name} ${valueText(name, values[index])}${typeof values[index] === 'number' ? '' : ' on both sides'}${before}`,
    ];
  });
  const mean = meansLike([standing.meanRank, studentOptimal.meanRank]);
  const floor = bound === null ? '' : ` No ${stable} matching is below ${rounded(bound)}.`;
  return {
    headline: improvement
      ? `The ${goals.join(', then ').replace(/^the /, '')} matching, improved within the ties`
      : `The best ${stable} matching${optimal ? '' : weak ? ' found' : ' found in time'}: ${goals.join(', then ')}`,
    facts: [
      bestAllocationFact(result, options),
      ...(module ? moduleFacts(module) : []),
      ...valueFacts,
      ...(own?.facts ?? []),
      !optimal && [
        'Bound',
        `not proved optimal${bound === null ? '' : `; nothing is below ${figure(bound)}`}`,
      ],
      improvement && improvementFact(improvement),
      ...outcomeFacts(
        result,
        weak ? [fixedRoomFact(room, 'under the lottery alone')] : roomFacts(room, tieGain, options),
      ),
      ...projectFacts(result),
      constraintsFact(result.constraints),
      toleranceFact(result.tolerance),
    ],
    blocks: [
      matchingTable(result, options.problem),
      !optimal &&
        warning(
          `${weak ? 'The search is over' : 'Time ran out'}: this is the best matching found, and is not proved optimal.${floor}`,
        ),
      figures(
        module && {
          label: 'Module',
          value: figure(module.value),
          note: module.proved ? 'proved least' : 'not proved least',
        },
        ...objectives.map((name, index) => valueFigure(name, values[index], studentOptimalValues[index])),
        placedFigure(result),
        {
          label: 'Mean rank',
          value: mean(standing.meanRank),
          note: `student-optimal: ${mean(studentOptimal.meanRank)}`,
        },
        {
          label: 'Moved',
          value: figure(moved.length),
          note: weak
            ? 'by using the ties'
            : `by ${figure(eliminated.length)} of ${counted(room.rotations, 'rotation')}`,
        },
        roomFigure(room, weak || hasTieRoom ? 'under the lottery alone' : undefined),
      ),
      ...(improvement ? gainedSection(improvement) : []),
      ...projectTables(result),
      ...(own?.blocks ?? []),
      changeSections(result, {
        isFinal: !weak && !result.fallback && tieGain === undefined,
        only: improvement && 'report',
      }),
    ],
  };
}
