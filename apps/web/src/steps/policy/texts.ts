/** What each option does, and what it gives up. */

export type Account = readonly [does: string, givesUp: string];

export const LOTTERIES: Record<string, Account> = {
  single: [
    'Each student draws one number, which counts at every school.',
    'An unlucky number is unlucky everywhere, and sorting the rows draws everyone afresh.',
  ],
  'by-id': [
    'The same, but the number comes from the seed and the student’s id alone, so anyone can repeat the draw. Best for real admissions.',
    'Whoever knows the seed could pick a lucky id: announce it after applications close.',
  ],
  multiple: [
    'Each school draws its own order, so bad luck at one does not follow a student to the next.',
    'Usually fewer students get their first choice.',
  ],
  listed: [
    'Nothing is drawn: of two equals, the one in the earlier row goes first.',
    'Chance. It is fair only if the order of the rows is.',
  ],
};

export const FAMILY_LOTTERY: Account = [
  'Siblings share their luck, so they more often land at one school.',
  'They also miss out together.',
];

export const RESERVE_RULES: Record<string, Account> = {
  minimum: [
    'The group’s best applicants take the reserved seats first, and the rest are open to all.',
    'Members who would have got in anyway use up the reserve.',
  ],
  'over-and-above': [
    'The open seats are given first, and the reserved ones go to members who are left.',
    'More seats can go to the group, and so fewer to everyone else.',
  ],
};

export const IMPROVE: Account = [
  'Students of equal priority trade seats wherever some gain and nobody loses.',
  'The better lottery number no longer always wins, and a family might gain by changing its list.',
];

export const MOST_PLACED: Account = [
  'Ties are settled so that as few students as it can find are left without a seat.',
  'Some get a lower choice or lose their seat, and a short list is rewarded.',
];

export const LOTTERY_ALONE: Account = [
  'The lottery decides every tie, and each student gets the best seat that this allows.',
  'Seats that equals could have traded.',
];

export const SEARCH_TIES: Account = [
  'A search of all the ways that the ties can fall places the most students, and then at the best choices. It suits projects without staff rankings.',
  'Some get a lower choice than by the lottery, and a short list is rewarded.',
];

export const PERIODS: Record<'noRepeats' | 'fairOrder', Account> = {
  noRepeats: [
    'Nobody gets a school that they had in an earlier period.',
    'Fewer first choices, and a student with a short list may be left without a seat.',
  ],
  fairOrder: [
    'In each later period, ties go to those who have fared worst so far, so that the same students are not last every time.',
    'A student may gain later by asking for the impossible early on.',
  ],
};

/** By a mechanism's name, where its record has no words for an office. */
export const WAYS: Partial<Record<string, string>> = {
  'deferred-acceptance': 'Each student gets the best seat that the priorities and the lottery allow.',
  'several-seats':
    'Each student gets the best seats that the priorities and the lottery allow, each at a different school.',
  couples: 'A couple gets one of the pairs that they listed together, or nothing.',
  'minimum-sizes':
    'A school runs with at least its minimum size, or not at all. A search places the most students, and then at the best choices.',
  'limits-only':
    'Only the seats, supervisors’ limits and minimum sizes count: the most students are placed, and then at the best choices. There are no later rounds.',
  'strong-stability':
    'No lottery is drawn. Strong: no student and school could pair up so that one gains and neither loses. Super: nor so that neither loses. There are no later rounds.',
};
