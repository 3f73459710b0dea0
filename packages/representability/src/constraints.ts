import { type Agent, ALWAYS, type Literal, NEVER, refuseNearMisses, type Sublattice } from '@smcut/lattice';
import { ModelError } from './errors.js';
import type { Constraint, Threshold } from './requirements.js';
import { checkedRank, nameOf, rankAtLeast } from './thresholds.js';

/** The literals at which the student reaches the school and leaves it. Both are NEVER if they never sit there. */
function stayAt(lattice: Sublattice, student: Agent, school: Agent): [arrives: Literal, leaves: Literal] {
  const { market } = lattice;
  const [rows, wanted] = [market.rowsOf(student), market.schoolIndex(school)];
  // With several seats, a school comes to a student's last row and moves up from there.
  const stays = rows.flatMap((row) => {
    const { entries, literals } = lattice.chainAt(row);
    const step = entries.findIndex((entry) => market.preferences.items[entry] === wanted);
    return step < 0 ? [] : [[literals[step], literals[step + 1] ?? NEVER]];
  });
  return [stays.at(-1)?.[0] ?? NEVER, stays[0]?.[1] ?? NEVER];
}

export function forcePair(student: Agent, school: Agent): Constraint {
  return {
    description: `${nameOf(student)} is at ${nameOf(school)}`,
    addTo(lattice, imply) {
      const [arrives, leaves] = stayAt(lattice, student, school);
      imply(ALWAYS, arrives);
      imply(leaves, NEVER);
    },
  };
}

export function forbidPair(student: Agent, school: Agent): Constraint {
  return {
    description: `${nameOf(student)} is not at ${nameOf(school)}`,
    addTo: (lattice, imply) => imply(...stayAt(lattice, student, school)),
  };
}

/** The student gets their `rank`th choice or better. Being unplaced meets a cap past the end of their list. */
export function capRank(student: Agent, rank: number): Constraint {
  const worse = rankAtLeast(student, Math.floor(checkedRank(rank)) + 1);
  return {
    description: `${nameOf(student)} has rank ${rank} or better`,
    addTo: (lattice, imply) => imply(worse.literalIn(lattice), NEVER),
  };
}

/** For markets in which a school's students do not always leave worst first. */
function forbidSeats(
  { poset, literals }: Sublattice,
  imply: (from: Literal, to: Literal) => void,
  fails: (entry: number, student: number) => boolean,
): void {
  const entries = poset.firstEntries.slice();
  const since = new Int32Array(entries.length).fill(ALWAYS);
  poset.moveStudent.forEach((student, move) => {
    const literal = literals[poset.moveRotation[move]];
    if (fails(entries[student], student)) imply(since[student], literal);
    entries[student] = poset.moveTo[move];
    since[student] = literal;
  });
  entries.forEach((entry, student) => fails(entry, student) && imply(since[student], NEVER));
}

/** No matched pair has a worse rank than these. A side that is left out has no cap. */
export function capRanks(caps: { students?: number; schools?: number }): Constraint {
  refuseNearMisses(caps, { students: ['student'], schools: ['school'] }, ModelError, 'the caps');
  const { students = Infinity, schools = Infinity } = caps;
  const clauses = [
    checkedRank(students) < Infinity && `every placed student has rank ${students} or better`,
    checkedRank(schools) < Infinity && `no school admits below its rank ${schools}`,
  ];
  return {
    description: clauses.filter(Boolean).join(' and '),
    addTo(lattice, imply) {
      const { market, poset, literals } = lattice;
      const studentFails = (entry: number, student: number): boolean =>
        entry >= 0 && market.studentRank(student, entry) > students;
      const schoolFails = (entry: number): boolean => entry >= 0 && market.schoolRank(entry) > schools;
      if (market.choice)
        return forbidSeats(
          lattice,
          imply,
          (entry, student) => studentFails(entry, student) || schoolFails(entry),
        );
      if (poset.firstEntries.some(studentFails) || lattice.schoolOptimal.entries.some(schoolFails))
        return imply(ALWAYS, NEVER);
      poset.moveRotation.forEach((rotation, move) => {
        if (studentFails(poset.moveTo[move], poset.moveStudent[move])) imply(literals[rotation], NEVER);
        if (schoolFails(poset.moveFrom[move])) imply(ALWAYS, literals[rotation]);
      });
    },
  };
}

/** The threshold must hold. */
export function ensure(threshold: Threshold): Constraint {
  return {
    description: threshold.description,
    addTo: (lattice, imply) => imply(ALWAYS, threshold.literalIn(lattice)),
  };
}

/** If the first threshold holds, so must the second. */
export function implies(premise: Threshold, conclusion: Threshold): Constraint {
  return {
    description: `if ${premise.description} then ${conclusion.description}`,
    addTo: (lattice, imply) => imply(premise.literalIn(lattice), conclusion.literalIn(lattice)),
  };
}
