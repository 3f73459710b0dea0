/** Drawings of the rotation poset and of the lattice of stable matchings. Rotations are numbered from 1. */
import {
  type Block,
  counted,
  figure,
  type GraphNode,
  heightOf,
  listed,
  placeholder,
  rounded,
  section,
  sideBySide,
  signed,
} from '@smcut/report';
import { matchingCount, movesText, rotationName } from '../../parts/facts.js';
import type { Rotation } from '../../outcomes/overview.js';
import type { LatticeResult } from './run.js';

/** Beyond these sizes a drawing cannot be read, and a summary takes its place. */
const MOST_DRAWN = { rotations: 60, matchings: 100 };

/** An objective to show on the drawings. Sets of rotations are in rising order. */
export interface Costing {
  /** The value of the matching in which these rotations are eliminated. */
  cost(eliminated: readonly number[]): number;
  /** The rotations that the optimum eliminates. */
  readonly optimum: readonly number[];
}

const requiredIndices = (poset: readonly Rotation[]): number[][] =>
  poset.map(({ requires }) => requires.map((earlier) => earlier - 1));

/** For each rotation, all that must come before it. */
function predecessorsOf(poset: readonly Rotation[]): number[][] {
  const all: number[][] = [];
  for (const { requires } of poset)
    all.push(
      [...new Set(requires.flatMap((earlier) => [...all[earlier - 1], earlier]))].sort((a, b) => a - b),
    );
  return all;
}

function closedSetsOf(poset: readonly Rotation[]): number[][] {
  const sets: number[][] = [[]];
  for (const { rotation, requires } of poset) {
    const exposing = sets.filter((set) => requires.every((earlier) => set.includes(earlier)));
    sets.push(...exposing.map((set) => [...set, rotation]));
  }
  return sets;
}

function posetDrawing(poset: readonly Rotation[], costing?: Costing): Block {
  const predecessors = predecessorsOf(poset);
  const nodes = poset.map(({ rotation, moves }, index): GraphNode => {
    const before = predecessors[index];
    const optimal = costing?.optimum.includes(rotation);
    const detail = costing
      ? signed(costing.cost([...before, rotation]) - costing.cost(before))
      : counted(moves.length, 'move');
    return {
      label: rotationName(rotation),
      detail,
      title: `${rotationName(rotation)}, ${detail}${optimal ? ', in the optimum' : ''}: ${movesText(moves)}`,
      optimal,
      button: costing && { kind: 'rotation', value: String(rotation) },
    };
  });
  return { kind: 'order', title: 'Rotations', shape: 'poset', nodes, requires: requiredIndices(poset) };
}

function latticeDrawing(poset: readonly Rotation[], costing?: Costing): Block {
  const sets = closedSetsOf(poset);
  const indexOf = new Map(sets.map((set, index) => [set.join(), index]));
  const nodes = sets.map((set, index): GraphNode => {
    const optimal = set.join() === costing?.optimum.join();
    const latest = set.filter(
      (rotation) => !set.some((later) => poset[later - 1].requires.includes(rotation)),
    );
    const label = costing
      ? rounded(costing.cost(set))
      : index === 0
        ? 'M₀'
        : latest.map(rotationName).join(' ');
    return {
      label,
      title: `${label}${optimal ? ', the optimum' : ''}: ${listed(set.map(rotationName), 12) || 'no rotation'} eliminated`,
      optimal,
      button: costing && { kind: 'matching', value: set.join() },
    };
  });
  const above = sets.map((set) =>
    set.flatMap((rotation) => indexOf.get(set.filter((other) => other !== rotation).join()) ?? []),
  );
  return { kind: 'order', title: 'Stable matchings', shape: 'lattice', nodes, requires: above };
}

function posetSection({ poset, rotations }: LatticeResult, costing?: Costing): Block {
  const title = 'Rotation poset';
  const lead = 'A rotation moves a cycle of students down their lists. It needs those above it.';
  if (rotations === 0)
    return section(title, lead, placeholder('There are no rotations: the market has one stable matching.'));
  if (!poset) return section(title, lead, placeholder(`There are ${counted(rotations, 'rotation')}.`));
  if (rotations > MOST_DRAWN.rotations) {
    const exposed = poset.filter(({ requires }) => requires.length === 0).length;
    return section(
      title,
      lead,
      placeholder(
        `${counted(rotations, 'rotation')} are too many to draw. The longest chain has ${figure(heightOf(requiredIndices(poset)))}, and ${figure(exposed)} can come first.`,
      ),
    );
  }
  if (!costing) return section(title, lead, posetDrawing(poset));
  return section(
    title,
    `${lead} Click to eliminate or restore it; its number is the change in cost.`,
    posetDrawing(poset, costing),
    { kind: 'legend', meanings: { chosen: 'Eliminated', optimal: 'Eliminated in the optimum' } },
  );
}

function latticeSection(result: LatticeResult, costing?: Costing): Block {
  const { poset, countIsExact, stableMatchings } = result;
  const title = 'Lattice of stable matchings';
  const lead = 'The students’ favourite is at the top, and each step down eliminates one rotation.';
  if (!poset || !countIsExact || Number(stableMatchings) > MOST_DRAWN.matchings)
    return section(
      title,
      lead,
      placeholder(`There are ${matchingCount(result)}${poset ? ', too many to draw' : ''}.`),
    );
  if (!costing)
    return section(title, `${lead} A matching is named by its last rotations.`, latticeDrawing(poset));
  return section(
    title,
    `${lead} Click a matching to go there; its number is its cost.`,
    latticeDrawing(poset, costing),
    { kind: 'legend', meanings: { chosen: 'Current matching', optimal: 'Optimum' } },
  );
}

/** The poset beside the lattice, each drawn if it is small enough. With a costing, their nodes are buttons. */
export function orderSections(result: LatticeResult, costing?: Costing): Block {
  return sideBySide(posetSection(result, costing), latticeSection(result, costing));
}
