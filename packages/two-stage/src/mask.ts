import { type Market, type MarketChanges, type Random, seededRandom } from '@smcut/lattice';
import type { Scenario } from './scenarios.js';
import type { Independent, Source, Table } from './source.js';

/** Scenarios of the second stage take the seed's streams below this, and later stages those above. */
const STREAMS = 2 ** 31;

/** One node of the scenarios at a time, as a mask over the aggregate market. */
export class Mask {
  readonly absent: Uint8Array;
  readonly capacities: Float64Array;
  /** See `Tree`. */
  share = 1;
  /** How many scenarios follow this one. */
  childCount = 0;
  private depth = 1;
  /** The scenario of the second stage that this node is or follows. */
  private scenario = 0;
  /** Its row of the table, or in a sample its number under the scenario, stage by stage. */
  private node = 0;
  private following?: Independent;

  constructor(
    private readonly market: Market,
    private readonly source: Source,
  ) {
    this.absent = market.absent.slice();
    this.capacities = market.capacities.slice();
  }

  /** Loads a scenario of the second stage, or one of those that follow `parent`. */
  load(index: number, parent?: Mask): void {
    const { changes } = this.source;
    this.scenario = parent?.scenario ?? index;
    this.node = changes.kind === 'table' ? index : 0;
    if (this.source.tree) this.locate(index, parent);
    const base =
      changes.kind === 'sampler'
        ? this.market.subMarket(changes.sampler(this.random(), parent?.changes))
        : this.market;
    this.absent.set(base.absent);
    this.capacities.set(base.capacities);
    if (changes.kind === 'table') this.copy(changes, this.node);
    else if (changes.kind === 'independent') this.draw(parent ? parent.ratesAfter(changes) : changes);
  }

  private locate(index: number, parent?: Mask): void {
    const tree = this.source.tree as NonNullable<Source['tree']>;
    this.depth = (parent?.depth ?? 0) + 1;
    if ('childStart' in tree) {
      if (parent) this.node = tree.childStart[parent.node] + index;
      this.share = tree.shares[this.node];
      this.childCount = tree.childStart[this.node + 1] - tree.childStart[this.node];
    } else {
      if (parent) this.node = parent.node * tree.branching + index + 1;
      this.share = parent ? parent.share / tree.branching : tree.scale;
      this.childCount = this.depth < tree.depth ? tree.branching : 0;
    }
  }

  private random(): Random {
    return seededRandom(this.source.seed, this.source.skip + this.scenario + STREAMS * this.node);
  }

  private copy({ absentStudents, absentSchools, resized, seats }: Table, index: number): void {
    const { absent, capacities } = this;
    for (let i = resized.start[index]; i < resized.start[index + 1]; i++)
      capacities[resized.items[i]] = seats[i];
    for (let i = absentSchools.start[index], end = absentSchools.start[index + 1]; i < end; i++)
      capacities[absentSchools.items[i]] = 0;
    for (let i = absentStudents.start[index], end = absentStudents.start[index + 1]; i < end; i++)
      absent[absentStudents.items[i]] = 1;
  }

  private draw({ studentAway, schoolAway, shockRate, shockFactor }: Independent): void {
    const { absent, capacities } = this;
    const random = this.random();
    this.following = undefined;
    for (let student = 0; student < absent.length; student++)
      absent[student] |= Number(random() < studentAway[student]);
    for (let school = 0; school < capacities.length; school++) {
      if (random() < schoolAway[school]) capacities[school] = 0;
      else if (shockRate[school] > 0 && random() < shockRate[school])
        capacities[school] = Math.round(capacities[school] * shockFactor) || 0;
    }
  }

  /** The rates for the stage after this one. A school without seats counts as gone. */
  private ratesAfter(rates: Independent): Independent {
    const { students, schools } = rates.later;
    return (this.following ??= {
      ...rates,
      studentAway: rates.studentAway.map((_, student) => students[this.absent[student]][student]),
      schoolAway: rates.schoolAway.map((_, school) => schools[Number(this.capacities[school] === 0)][school]),
    });
  }

  /** The loaded scenario, as changes to the aggregate market. */
  get changes(): MarketChanges {
    return {
      absentStudents: [...this.absent.keys()]
        .filter((student) => this.absent[student])
        .map((student) => this.market.studentAt(student)),
      capacities: Array.from(this.capacities, (capacity, school) => ({
        school: this.market.schoolAt(school),
        capacity,
      })),
    };
  }

  /** The same with all that follows it. */
  get subtree(): Scenario {
    const child = new Mask(this.market, this.source);
    const scenarios = Array.from({ length: this.childCount }, (_, index) => {
      child.load(index, this);
      return {
        ...child.subtree,
        probability: this.share > 0 ? child.share / this.share : 1 / this.childCount,
      };
    });
    return { ...this.changes, scenarios };
  }
}
