/** What became of each application, in the numbers that decided it. */
import {
  type Mark,
  type Reasons,
  reasonsOf,
  reservedSeatsOf,
  type Unmet,
  type Waitlist,
  waitlistsOf,
} from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import { checkStability, type Matching } from '@smcut/lattice';
import type { Ground, Judgement } from '../../mechanisms/mechanism.js';
import { type Credentials, credentialsIn } from '../../outcomes/credentials.js';
import { obstacleTo } from '../../policy/commands.js';
import { countBySchool } from '../../policy/fallback.js';
import { type Round, withReinstated } from '../../rounds/round.js';

/** The lowest student in some of a school's seats. */
export interface LastAdmitted extends Credentials {
  /** The group that those seats are reserved for, or null. */
  readonly reserve: string | null;
  readonly priority: number;
  /** Under sibling priority, whether they have a claim. */
  readonly hasClaim?: boolean;
  /** The line of the policy's priorities, from 0, that put them ahead of the student, and the rule that the student lacks there. */
  readonly decidedBy?: { readonly line: number; readonly unmet?: Unmet };
}

/** One school on a student's list. */
export interface Application {
  readonly school: string;
  readonly rank: number;
  /**
   * `not-listed`: the school does not list the student. `full`: all the seats that were open to the student went
   * to those with a better priority. `lost-tie`: the last went to one with the same priority. `lower`: the student
   * has a better seat, or one as good that came first in the tie-break. `reserved`: all its seats are held by
   * groups that the student is not in. `supervisor-full`: it has room, but its supervisor has none. `offers-stand`:
   * it would take the student, but its seats were offered in an earlier round. `declined`: the student has left.
   * `claim-unmet`: the student has a sibling's claim that the matching does not meet. `waived`: they consented
   * to be passed there. `not-eligible`: a rule of the policy drops the application. `closed`: it has a minimum size, and does not run.
   * `allocated`: with `allowUnstable`, it would have taken the student.
   */
  readonly status:
    | 'placed'
    | 'not-listed'
    | 'no-seats'
    | 'full'
    | 'lost-tie'
    | 'lower'
    | 'reserved'
    | 'supervisor-full'
    | 'offers-stand'
    | 'declined'
    | 'claim-unmet'
    | 'waived'
    | 'not-eligible'
    | 'closed'
    | 'allocated';
  /** The school's rank of the student, or null if it does not list them. */
  readonly priority: number | null;
  /** The worst priority in `lastAdmitted`, or null if that is empty. */
  readonly cutoff: number | null;
  readonly capacity: number;
  readonly credentials: Credentials;
  /** For each kind of seat that is open to the student, if the school or else its supervisor is full. */
  readonly lastAdmitted: LastAdmitted[];
  /** The student's place on its waiting list, from 1, or null. */
  readonly waiting: number | null;
  /** The same among the members of each group with a reserve. */
  readonly waitingFor: { readonly group: string; readonly place: number }[];
  readonly supervisor: string | null;
  readonly hasReserves: boolean;
  /** Under sibling priority, the sibling whose seat gives the student a claim here, or null. */
  readonly claimFrom?: string | null;
  /** The number that the family gave this choice, where that is not `rank`. Null for a guaranteed school that they did not list. */
  readonly choice?: number | null;
  /** The rule of eligibility that it fails. */
  readonly fails?: Unmet;
}

export interface Applied {
  readonly student: string;
  readonly school: string | null;
  readonly rank: number | null;
  /** The group whose reserved seat the student holds, or null. */
  readonly reserve: string | null;
  /** What holds at every school. */
  readonly credentials: Credentials;
  /** The student's whole list. */
  readonly choices: Application[];
  readonly name?: string;
  /** Present if their seat is one of the fallback: how the pair stands by its measure. */
  readonly fallback?: Mark;
}

const NOBODY = -1;

/** What a letter says of an application or of the last admitted, beyond their fields. */
export interface Words {
  readonly advantage?: string;
  readonly refusal?: string;
}

/** As the family wrote it: after a tie of two, their next choice may be their second. */
function choiceNumberOf(
  { lists, rules, choiceNumbers }: Problem,
  student: number,
  entry: number,
): number | null {
  const { start, ranks } = lists.preferences;
  if (rules?.policy?.added?.[student] && entry === start[student + 1] - 1) return null;
  const place = entry - start[student];
  return choiceNumbers?.items[choiceNumbers.start[student] + place] ?? ranks?.[entry] ?? place + 1;
}

export class Applications {
  private readonly matching: Matching;
  private readonly words = new WeakMap<Application | LastAdmitted, Words>();
  readonly wordsFor = (subject: Application | LastAdmitted): Words => this.words.get(subject) ?? {};
  private readonly credentialsAt: ReturnType<typeof credentialsIn>;
  private readonly waitlists: Waitlist[];
  private readonly reasons?: Reasons;
  private readonly late: Set<number>;
  private readonly reserves: (string | null)[];
  private readonly places = new Map<readonly string[], Map<string, number>>();
  /** The entries that block the matching, as they can after `fill`. */
  private readonly overtaking: Set<number>;
  /** For each supervisor, the seats left and the lowest student. */
  private readonly supervisors: { free: number; last: number }[];

  /** @param weak Whether the matching used the ties, so that they may fall otherwise than the lottery had them. */
  constructor(
    private readonly problem: Problem,
    private readonly judgement: Judgement,
    weak: boolean,
    round?: Round,
    private readonly fallback?: Int32Array,
  ) {
    const matching = (this.matching = withReinstated(judgement.ordered, round));
    const { market, entries, schools } = matching;
    this.reasons = reasonsOf(problem);
    this.late = new Set(round?.late);
    this.credentialsAt = credentialsIn(problem);
    const beside = fallback && countBySchool(fallback, market.schoolCount);
    const hasQueues = !obstacleTo('waitlists', problem);
    this.waitlists = waitlistsOf(matching, { weak }).map((own, school) => ({
      ...own,
      waiting: hasQueues && !judgement.isClosed?.(school) ? own.waiting : [],
      filled: own.filled + (beside?.[school] ?? 0),
    }));
    this.reserves = reservedSeatsOf(matching, { weak });
    const { blockingPairs } = checkStability(matching, { weak });
    this.overtaking = new Set(blockingPairs.map(({ student, school }) => market.entryOf(student, school)));
    this.supervisors = Array.from(market.supervisors?.capacities ?? [], (free) => ({ free, last: NOBODY }));
    const { of, positions } = market.supervisors ?? {};
    if (!of || !positions) return;
    schools.forEach((school, student) => {
      if (school < 0 || of[school] < 0) return;
      const own = this.supervisors[of[school]];
      own.free--;
      if (own.last === NOBODY || positions[entries[student]] > positions[entries[own.last]])
        own.last = student;
    });
  }

  of(student: number, isBrief: boolean): Applied {
    const { market, entries } = this.matching;
    const { start } = market.preferences;
    const [spare, name] = [this.fallback?.[student] ?? -1, this.problem.names?.[student]];
    const end = isBrief && entries[student] >= 0 ? entries[student] + 1 : start[student + 1];
    const choices = Array.from({ length: end - start[student] }, (_, place) =>
      this.application(student, start[student] + place),
    );
    return {
      student: market.studentIds[student],
      school: market.schoolIds[spare] ?? this.matching.schoolOf(student),
      rank: entries[student] < 0 ? null : this.matching.rankOf(student),
      reserve: this.reserves[student],
      credentials: this.credentialsAt(student, -1),
      choices: isBrief ? choices.filter(({ status }) => status !== 'lower') : choices,
      ...(name && { name }),
      ...(spare >= 0 && { fallback: this.reasons?.fallbackOf(student, spare) }),
    };
  }

  private placeIn(queue: readonly string[], student: number): number | null {
    if (!this.places.has(queue)) this.places.set(queue, new Map(queue.map((id, index) => [id, index + 1])));
    return this.places.get(queue)?.get(this.matching.market.studentIds[student]) ?? null;
  }

  /** @param rival The student who is compared with them. */
  private lastOf(
    rival: number,
    agent: string | number | null | undefined,
    reserve: string | null = null,
  ): LastAdmitted[] {
    if (agent === null || agent === undefined || agent === NOBODY) return [];
    const { market, entries } = this.matching;
    const student = market.studentIndex(agent);
    const entry = entries[student];
    const decidedBy = this.reasons?.behind(rival, student, market.preferences.items[entry]);
    const last = {
      reserve,
      priority: market.schoolRank(entry),
      ...this.credentialsAt(student, entry),
      ...this.judgement.lastOf?.(student),
      ...(decidedBy && decidedBy.line >= 0 && { decidedBy }),
    };
    const advantage = this.judgement.groundFor?.(student, entry).advantage?.theirs;
    if (advantage) this.words.set(last, { advantage });
    return [last];
  }

  private lastAdmitted(student: number, entry: number, school: number): LastAdmitted[] {
    const { seats, filled, lastAdmitted, lastOpen, reserves } = this.waitlists[school];
    if (filled < seats) {
      const supervisor = this.supervisors[this.matching.market.supervisors?.of[school] ?? NOBODY];
      return supervisor?.free <= 0 ? this.lastOf(student, supervisor.last) : [];
    }
    if (!reserves) return this.lastOf(student, lastAdmitted);
    const { students, applications } = this.problem.rules ?? {};
    const groups = [...(students?.groups?.[student] ?? []), ...(applications?.groups?.[entry] ?? [])];
    return [
      ...this.lastOf(student, lastOpen),
      ...reserves.flatMap(({ group, lastAdmitted: last }) =>
        groups.includes(group) ? this.lastOf(student, last, group) : [],
      ),
    ];
  }

  private application(student: number, entry: number): Application {
    const { market } = this.matching;
    const school = market.preferences.items[entry];
    const { waiting, reserves = [] } = this.waitlists[school];
    const lastAdmitted = this.lastAdmitted(student, entry, school);
    const rank = market.studentRank(student, entry);
    const priority = market.isAcceptable(entry) ? market.schoolRank(entry) : null;
    const cutoff = Math.max(0, ...lastAdmitted.map((last) => last.priority)) || null;
    const capacity = market.capacities[school];
    const own = this.judgement.groundFor?.(student, entry);
    // One who came late was passed over by nobody.
    const ground = own && this.late.has(student) && !own.advantage ? { fields: own.fields } : own;
    const [fails, choice] = [
      this.reasons?.failedBy(student, school),
      choiceNumberOf(this.problem, student, entry),
    ];
    // Millions of these may be made, and an object that opens with a spread is many times slower to build.
    const application: Application = {
      school: market.schoolIds[school],
      rank,
      priority,
      cutoff,
      capacity,
      status:
        fails && !market.absent[student]
          ? 'not-eligible'
          : this.statusOf(student, entry, { rank, priority, cutoff, capacity }, ground),
      credentials: this.credentialsAt(student, entry),
      lastAdmitted,
      waiting: this.placeIn(waiting, student),
      waitingFor: reserves.flatMap(({ group, waiting: members }) => {
        const place = this.placeIn(members, student);
        return place === null ? [] : { group, place };
      }),
      supervisor: market.supervisors?.ids[market.supervisors.of[school]] ?? null,
      hasReserves: reserves.length > 0,
      ...ground?.fields,
      ...(choice !== rank && { choice }),
      ...(fails && { fails }),
    };
    const refusal = ground?.passedOver?.status === application.status ? ground.passedOver.text : undefined;
    if (ground) this.words.set(application, { advantage: ground.advantage?.yours, refusal });
    return application;
  }

  private statusOf(
    student: number,
    entry: number,
    { priority, cutoff, capacity, rank }: Pick<Application, 'priority' | 'cutoff' | 'capacity' | 'rank'>,
    ground?: Ground,
  ): Application['status'] {
    const { market, entries } = this.matching;
    const seat = entries[student];
    if (market.absent[student]) return 'declined';
    if (entry === seat) return 'placed';
    if (seat >= 0 && entry > seat) return 'lower';
    if (capacity === 0) return 'no-seats';
    if (priority === null) return 'not-listed';
    const school = market.preferences.items[entry];
    const { filled, reserves, lastAdmitted } = this.waitlists[school];
    if (ground?.passedOver?.status === 'closed') return 'closed';
    const overtakes = this.overtaking.has(entry);
    const wouldTake = overtakes || (cutoff === null ? filled < capacity : priority < cutoff);
    if (overtakes && ground?.passedOver) return ground.passedOver.status;
    // Using the ties, or a later round, may pass over a school that the student likes no better than their seat.
    if (wouldTake && rank === market.studentRank(student, seat)) return 'lower';
    // A school that has shrunk may keep someone behind the student, though its rule would now take neither.
    const last =
      filled > capacity && lastAdmitted !== null ? entries[market.studentIndex(lastAdmitted)] : entry;
    if (overtakes || market.slots[entry] < market.slots[last]) return 'offers-stand';
    if (filled < capacity) return 'supervisor-full';
    if (reserves && cutoff === null) return 'reserved';
    return priority === cutoff ? 'lost-tie' : 'full';
  }
}
