// Simulated annealing on the schools' cut-offs, for the number placed. One step moves a cut-off past many students at
// once, and may pass through matchings that are not weakly stable, so it leaves the optima at which redrawing ties stops.
import { seededRandom } from '@smcut/lattice';
import { Cutoffs, type Shortfall } from './cutoffs.js';
import type { Search } from './search.js';
import type { Tied } from './tied.js';

/** In students: a loss of this size is taken about one time in three, at the start and at the end. */
const [HOT, COLD] = [0.4, 0.08];

const costOf = ({ unplaced, envious, unfilled }: Shortfall): number =>
  unplaced + 0.4 * envious + 0.6 * unfilled;

/** Returns one step, which is told how far the run is, from 0 to 1. Each matching that places more is offered to the search. */
export function annealing(tied: Tied, usable: Uint8Array, search: Search): (done: number) => void {
  const random = seededRandom(0);
  const present = new Cutoffs(tied, search.best.held, usable);
  const { cutoffs, tieCounts, state, held } = present;
  let cost = costOf(present.settle());
  let fewest = search.best.held.filter((entry, student) => entry < 0 && !tied.market.absent[student]).length;
  const saved = state.slice();
  return (done) => {
    const school = Math.floor(random() * cutoffs.length);
    const stride = Math.ceil(0.7 * tieCounts[school] ** random()) * (random() < 0.5 ? 1 : -1);
    const cutoff = Math.max(0, Math.min(tieCounts[school], cutoffs[school] + stride));
    if (cutoff === cutoffs[school]) return;
    present.move(school, cutoff);
    const found = present.settle();
    if (found.unplaced < fewest && found.envious + found.unfilled === 0 && search.offer(held.slice()))
      fewest = found.unplaced;
    if (costOf(found) > cost - (HOT + done * (COLD - HOT)) * Math.log(random())) return state.set(saved);
    cost = costOf(found);
    saved.set(state);
  };
}
