// The steps of a search among the weakly stable matchings of a market without supervisors.
import { seededRandom } from '@smcut/lattice';
import { exchange, improveFully, seatMore } from './cycles.js';
import { Exchanges } from './exchanges.js';
import { Redraw } from './redraw.js';
import type { Moves } from './search.js';
import type { Allows, Tied } from './tied.js';

export class TieMoves implements Moves {
  private steps = 0;
  private readonly random = seededRandom(0);
  private readonly redraw: Redraw;

  /** @param wantsGains Whether anything counts but the number placed. */
  constructor(
    private readonly tied: Tied,
    private readonly wantsGains: boolean,
    private readonly allows?: Allows,
  ) {
    this.redraw = new Redraw(tied, this.random);
  }

  polished(held: Int32Array): Int32Array {
    const graph = new Exchanges(this.tied, held.slice(), this.allows);
    improveFully(graph, this.tied.hasOwnTies);
    return graph.held;
  }

  from(present: Int32Array): Int32Array {
    const { random, tied } = this;
    // The first steps try all of Király's promotions, which gain most in a large market. Later ones redraw 0.5% to 5%.
    const [share, promote] = this.steps++ < 2 ? [this.steps - 1, 1] : [0.005 * 10 ** random(), 2 * random()];
    const graph = new Exchanges(tied, this.redraw.from(present, share, promote), this.allows);
    if (tied.hasOwnTies) seatMore(graph);
    // Other gains seat nobody and narrow the walk, but later goals often want them.
    if (this.wantsGains && random() < 0.5) exchange(graph);
    return graph.held;
  }
}
