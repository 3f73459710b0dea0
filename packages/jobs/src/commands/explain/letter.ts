/** An explanation as it is told to the student or their family. */
import { figure, ordinal } from '@smcut/report';
import type { Credentials } from '../../outcomes/credentials.js';
import { amountOf, hasMerits, numberWords } from '../../parts/credentials.js';
import type { Application, Applied, LastAdmitted, Words } from './applications.js';
import { policyComparison, unmetText } from './policy-words.js';

export interface Circumstances {
  /** The student applied after the first offers. */
  readonly late: boolean;
  /** Their decline was taken back. */
  readonly reinstated?: boolean;
  /** Ties were not left to the lottery alone. */
  readonly weak: boolean;
  /** What the mechanism has to say of how they came by their seat. */
  readonly route?: string;
  wordsFor(subject: Application | LastAdmitted): Words;
}

/** How the student came by their seat, if not by priority and lottery alone. */
export interface Route {
  /** Present if using the ties gave them a better seat than this one, which is the lottery's. */
  readonly byTies?: { readonly from: string | null };
  /** Present if they have a sibling's claim to their seat: whether they would hold it without. */
  readonly onMerit?: boolean;
}

const joined = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words[0];

function standing(credentials: Credentials, priority: number, claim?: string): string {
  return joined([
    ...(claim ? [claim] : []),
    ...(hasMerits(credentials) && numberWords(credentials).length > 0
      ? []
      : [`priority ${figure(priority)}`]),
    ...numberWords(credentials),
  ]);
}

function comparison(choice: Application, { wordsFor }: Circumstances): string {
  const { credentials, priority, lastAdmitted, status, hasReserves } = choice;
  const whose = ({ reserve }: LastAdmitted): string => {
    if (status === 'supervisor-full') return 'the last student they took';
    if (reserve !== null) return `the last admitted to a seat reserved for ${reserve}`;
    return hasReserves ? 'the last admitted to an open seat' : 'the last admitted';
  };
  const byPolicy = lastAdmitted.map((last) =>
    wordsFor(last).advantage && !last.guarantee ? undefined : policyComparison(choice, last, whose(last)),
  );
  const rest = lastAdmitted.filter((_, index) => !byPolicy[index]);
  const lasts = rest.map(
    (last) => `; ${whose(last)} had ${standing(last, last.priority, wordsFor(last).advantage)}`,
  );
  const isLevel = rest.some(
    (last) => last.marks?.length && JSON.stringify(last.marks) === JSON.stringify(credentials.marks),
  );
  const numbers = `${isLevel ? 'The policy’s priorities leave you level. ' : ''}You have ${standing(credentials, priority ?? 0, wordsFor(choice).advantage)}${lasts.join('')}.`;
  return [
    ...byPolicy.filter(Boolean),
    ...(rest.length > 0 || lastAdmitted.length === 0 ? [numbers] : []),
  ].join(' ');
}

function refusalOf(choice: Application, circumstances: Circumstances): string {
  const { late, weak, wordsFor } = circumstances;
  const change = 'claimFrom' in choice ? 'its seats or claims changed' : 'its number of seats changed';
  const compared = comparison(choice, circumstances);
  const { refusal } = wordsFor(choice);
  const amongEquals = weak
    ? ' Among equals, seats went by what suited the applicants together, and not by lottery alone.'
    : '';
  if (choice.fails) return `is open only to those who meet ${unmetText(choice.fails)}.`;
  if (refusal) return choice.status === 'claim-unmet' ? `${refusal} ${compared}` : refusal;
  switch (choice.status) {
    case 'no-seats':
      return 'has no seats.';
    case 'not-listed':
      return 'does not list you among those it can admit.';
    case 'reserved':
      return 'is full: all its seats went to groups that they are reserved for.';
    case 'supervisor-full':
      return `has room, but its supervisor, ${choice.supervisor}, can take no more students. ${compared}${choice.priority === choice.cutoff ? amongEquals : ''}`;
    case 'offers-stand':
      return `had offered its seats before ${late ? 'you applied' : circumstances.reinstated ? 'your decline was taken back' : change}, and no offer is withdrawn.`;

    case 'lost-tie':
      return `is full. ${compared}${amongEquals}`;
    default:
      return `is full. ${compared}`;
  }
}

function waitingOf({ waiting, waitingFor }: Application): string {
  if (waiting === null) return '';
  const reserved = waitingFor.map(({ group, place }) => `${ordinal(place)} for a seat reserved for ${group}`);
  return ` You are ${joined([`${ordinal(waiting)} on its waiting list`, ...reserved])}.`;
}

function routeOf({ byTies }: Route, { route }: Circumstances): string {
  if (byTies)
    return ` The lottery alone gave you ${byTies.from ?? 'no seat'}; you gained because ties were settled by what suited the applicants together.`;
  return route ? ` ${route}` : '';
}

export const choiceWords = ({ rank, choice = rank }: Application, whose = 'your'): string =>
  choice === null ? `${whose} guaranteed school` : `${whose} ${ordinal(choice)} choice`;

/** The outcome, and then a paragraph for each school that the student would rather have. */
export function letterOf(applied: Applied & Route, circumstances: Circumstances): string[] {
  const { school, rank, reserve, choices, fallback } = applied;
  const how = fallback?.unit ? `, ${amountOf(fallback, { rule: null })} away` : '';
  const spare =
    fallback && `None of your choices could take you, so you have a free seat at ${school}${how}.`;
  if (choices.length === 0)
    return [
      spare
        ? `You listed no school, so you have a free seat at ${school}${how}.`
        : 'You have no seat, as you listed no school.',
    ];
  if (choices[0].status === 'declined')
    return ['You declined, so you hold no seat and are on no waiting list.'];
  const kind = reserve === null ? '' : ` It is one of those reserved for ${reserve}.`;
  const seat = choices.find(({ status }) => status === 'placed');
  const missed = choices.filter((choice) => rank === null || choice.rank < rank);
  return [
    seat
      ? `You have a seat at ${school}, ${choiceWords(seat)}.${seat.credentials.guarantee && seat.choice !== null ? ' It was guaranteed to you.' : ''}${kind}${routeOf(applied, circumstances)}`
      : (spare ?? 'You have no seat.'),
    ...missed.map(
      (choice) =>
        `${choice.school}, ${choiceWords(choice)}, ${refusalOf(choice, circumstances)}${waitingOf(choice)}`,
    ),
  ];
}
