import { MarketError } from './errors.js';
import { nearestWord } from './spelling.js';

/** A student or a school. A string is its id. A number is its index, unless that side's ids were given as numbers. */
export type Agent = string | number;

export type Side = 'student' | 'school' | 'supervisor';

/** The ids of one side. Nothing is built until a name is needed. */
export class Names {
  private lookup?: Map<string, number>;

  constructor(
    private readonly side: Side,
    readonly count: number,
    private given?: readonly string[],
    readonly isNumeric = false,
  ) {
    if (given && given.length !== count)
      throw new MarketError(`there are ${given.length} ids for ${count} ${side}s`);
  }

  get ids(): readonly string[] {
    return (this.given ??= Array.from({ length: this.count }, (_, index) => String(index)));
  }

  get indices(): ReadonlyMap<string, number> {
    if (this.lookup) return this.lookup;
    const lookup = new Map<string, number>();
    this.ids.forEach((id, index) => {
      if (typeof id !== 'string')
        throw new MarketError(`the id of ${this.side} ${index} must be a string or a number`);
      if (lookup.set(id, index).size === index)
        throw new MarketError(`two ${this.side}s have the id "${id}"`, { code: 'duplicate-id' });
    });
    return (this.lookup = lookup);
  }

  agentAt(index: number): Agent {
    return this.isNumeric ? this.ids[index] : index;
  }

  checked(index: number, count = this.count): number {
    if (Number.isInteger(index) && index >= 0 && index < count) return index;
    throw new MarketError(`there is no ${this.side} number ${index}`, { code: 'unknown-id' });
  }

  indexOf(agent: Agent): number {
    if (typeof agent === 'number' && !this.isNumeric) return this.checked(agent);
    const index = this.indices.get(typeof agent === 'number' ? String(agent) : agent);
    if (index !== undefined) return index;
    const nearest = nearestWord(String(agent), this.ids);
    const hint = nearest === undefined ? '' : `; did you mean "${nearest}"?`;
    throw new MarketError(`there is no ${this.side} "${agent}"${hint}`, { code: 'unknown-id' });
  }
}
