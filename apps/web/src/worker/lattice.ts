import { marketOf } from '@smcut/admissions';
import { InputError, type Problem } from '@smcut/io';
import { Sublattice } from '@smcut/lattice';
import { obstacleToTheory } from '../obstacles.js';

/** @throws InputError for what a bare market would silently leave out, such as couples or periods. */
export function latticeOf(problem: Problem): Sublattice {
  const obstacle = obstacleToTheory(problem);
  if (obstacle) throw new InputError(`This view does not work with ${obstacle}.`);
  return Sublattice.of(marketOf(problem));
}
