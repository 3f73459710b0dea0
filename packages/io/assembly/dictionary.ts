// Numbers distinct pieces of bytes in order of arrival. Pieces are looked up a batch at a time, so that the processor
// can wait for many slots at once.
import { allocate, Ints } from '../../../tooling/assembly/arrays';

/** A piece of up to this many bytes lies whole in its slot, with its size, so that finding it reads one cache line. */
const INLINE = 11;
const BATCH = 256;

/** Differs from run to run, so that no file collides by design. Numbers do not depend on it. */
let salt: u64 = 0;
/** Keeps the early reads of slots from being optimised away. */
export let touched = 0;

export function setSalt(value: i32): void {
  salt = <u64>value * 0x9e3779b97f4a7c15;
}

/** A slot, or a piece in a batch. A long piece has its hash in `head`, and minus its size in `tail`. */
@unmanaged
class Key {
  head: u64;
  tail: i32;
  /** In a slot, 1 + the number, or 0 if it is empty. In a batch, where the piece starts. */
  value: i32;

  @inline
  static at(table: usize, index: i32): Key {
    return changetype<Key>(table + ((<usize>index) << 4));
  }

  @inline
  get hash(): i32 {
    const mixed = (this.head ^ salt) * 0x9e3779b97f4a7c15;
    return <i32>(((mixed ^ (mixed >> 29) ^ (<u64>this.tail)) * 0xbf58476d1ce4e5b9) >> 33);
  }
}

function hashOf(start: usize, size: i32): u64 {
  let hash = salt;
  for (let at = 0; at < size; at += 8) {
    hash = (hash ^ load<u64>(start + min(at, size - 8))) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  return hash;
}

function grown(address: usize, bytes: usize, room: usize): usize {
  const larger = allocate(room);
  memory.copy(larger, address, bytes);
  return larger;
}

/** Pieces in the order in which they come, as their numbers in a dictionary. */
@unmanaged
export class Column {
  /** For each piece added since the caller last set `length`. It is complete after `flush`. */
  numbers: Ints;
  length: i32;
  dictionary: Dictionary;
  private batch: usize;
  private pending: i32;

  /** @param most The most pieces between two resets of `length`. */
  static of(dictionary: Dictionary, most: i32): Column {
    const made = changetype<Column>(allocate(offsetof<Column>()));
    made.numbers = Ints.of(most + BATCH);
    made.dictionary = dictionary;
    made.batch = allocate(16 * BATCH);
    return made;
  }

  /** The twelve bytes from `start` must be readable, and stay as they are until `flush`. */
  @inline
  add(start: usize, size: i32): void {
    const key = Key.at(this.batch, this.pending);
    const isShort = size < 8;
    key.head =
      size > INLINE
        ? hashOf(start, size)
        : load<u64>(start) & select<u64>(((<u64>1) << (8 * size)) - 1, -1, isShort);
    const rest = load<i32>(start, 8) & select(0, (1 << (8 * size)) - 1, isShort);
    key.tail = select(-size, rest | (size << 24), size > INLINE);
    key.value = <i32>start;
    if (++this.pending === BATCH) this.flush();
  }

  get added(): i32 {
    return this.length + this.pending;
  }

  flush(): void {
    const numbers = changetype<Ints>(changetype<usize>(this.numbers) + 4 * this.length);
    this.dictionary.lookUp(this.batch, this.pending, numbers);
    this.length += this.pending;
    this.pending = 0;
  }
}

@unmanaged
export class Dictionary {
  /** The distinct pieces in order, each followed by a line feed. */
  pool: usize;
  poolSize: i32;
  count: i32;
  private poolRoom: i32;
  /** For each number, where its piece is in the pool. */
  private places: Ints;
  private slots: usize;
  private mask: i32;

  static empty(): Dictionary {
    const made = changetype<Dictionary>(allocate(offsetof<Dictionary>()));
    made.grow();
    return made;
  }

  lookUp(batch: usize, size: i32, numbers: Ints): void {
    if (3 * (this.count + size) > 2 * this.mask) this.grow();
    const slots = this.slots,
      mask = this.mask;
    let seen = 0;
    for (let i = 0; i < size; i++) numbers[i] = Key.at(batch, i).hash & mask;
    for (let i = 0; i < size; i++) seen |= Key.at(slots, numbers[i]).value;
    touched = seen;
    for (let i = 0; i < size; i++) {
      const key = Key.at(batch, i);
      let index = numbers[i];
      let slot = Key.at(slots, index);
      while (
        slot.value !== 0 &&
        !(slot.head === key.head && slot.tail === key.tail && (key.tail >= 0 || this.holds(slot, key)))
      )
        slot = Key.at(slots, (index = (index + 1) & mask));
      if (slot.value === 0) this.insert(slot, key);
      numbers[i] = slot.value - 1;
    }
  }

  /** Forgets every piece. */
  clear(): void {
    memory.fill(this.slots, 0, 16 * (this.mask + 1));
    this.count = this.poolSize = 0;
  }

  private holds(slot: Key, key: Key): bool {
    return memory.compare(this.pool + this.places[slot.value - 1], key.value, -key.tail) === 0;
  }

  private insert(slot: Key, key: Key): void {
    const size = key.tail < 0 ? -key.tail : key.tail >> 24;
    if (this.poolSize + size >= this.poolRoom) {
      this.poolRoom = 2 * (this.poolSize + size) + 4096;
      this.pool = grown(this.pool, this.poolSize, this.poolRoom);
    }
    const place = this.pool + this.poolSize;
    if (size > INLINE) memory.copy(place, key.value, size);
    else v128.store(place, v128.load(key.value));
    store<u8>(place + size, 10);
    this.places[this.count] = this.poolSize;
    this.poolSize += size + 1;
    slot.head = key.head;
    slot.tail = key.tail;
    slot.value = ++this.count;
  }

  private grow(): void {
    const old = this.slots,
      before = old ? this.mask + 1 : 0;
    const size = max(1 << 13, before * (before < 1 << 19 ? 8 : 2));
    const slots = (this.slots = allocate(16 * <usize>size)),
      mask = (this.mask = size - 1);
    // A page that is read before it is written is mapped twice.
    memory.fill(slots, 0, 16 * <usize>size);
    this.places = changetype<Ints>(grown(changetype<usize>(this.places), 4 * this.count, 4 * size));
    for (let i = 0; i < before; i++) {
      if (Key.at(old, i).value === 0) continue;
      let index = Key.at(old, i).hash & mask;
      while (Key.at(slots, index).value !== 0) index = (index + 1) & mask;
      v128.store(slots + 16 * index, v128.load(old + 16 * i));
    }
  }
}
