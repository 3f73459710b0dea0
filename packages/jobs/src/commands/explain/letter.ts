/** An explanation as it is told to the student or their family. */
import { figure, ordinal } from '@smcut/report';
import type { Credentials } from '../../outcomes/credentials.js';
import { credentialWords, hasMerits } from '../../parts/credentials.js';
import type { Application, Applied, LastAdmitted, Words } from './applications.js';

export interface Circumstances {
  /** The student applied after the first offers. */
  readonly late: boolean;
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
    ...(hasMerits(credentials) ? [] : [`priority ${figure(priority)}`]),
    ...credentialWords(credentials),
  ]);
}

function comparison(choice: Application, { wordsFor }: Circumstances): string {
  const { credentials, priority, lastAdmitted, status, hasReserves } = choice;
  const whose = ({ reserve }: LastAdmitted): string => {
    if (status === 'supervisor-full') return 'the last student they took';
    if (reserve !== null) return `the last admitted to a seat reserved for ${reserve}`;
    return hasReserves ? 'the last admitted to an open seat' : 'the last admitted';
  };
  const lasts = lastAdmitted.map(
    (last) => `; ${whose(last)} had ${standing(last, last.priority, wordsFor(last).advantage)}`,
  );
  const claim = wordsFor(choice).advantage;
  return `You have ${standing(credentials, priority ?? 0, claim)}${lasts.join('')}.`;
}

function refusalOf(choice: Application, circumstances: Circumstances): string {
  const { late, weak, wordsFor } = circumstances;
  const change = 'claimFrom' in choice ? 'its seats or claims changed' : 'its number of seats changed';
  const compared = comparison(choice, circumstances);
  const { refusal } = wordsFor(choice);
  if (refusal) return `${refusal} ${compared}`;
  switch (choice.status) {
    case 'no-seats':
      return 'has no seats.';
    case 'not-listed':
      return 'does not list you among those it can admit.';
    case 'reserved':
      return 'is full: all its seats went to groups that they are reserved for.';
    case 'supervisor-full':
      return `has room, but its supervisor, ${choice.supervisor}, can take no more students. ${compared}`;
    case 'offers-stand':
      return `had offered its seats before ${late ? 'you applied' : change}, and no offer is withdrawn.`;

    case 'lost-tie':
      return `is full. ${compared}${weak ? ' Among equals, seats went by what suited the applicants together, and not by lottery alone.' : ''}`;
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

/** The outcome, and then a paragraph for each school that the student would rather have. */
export function letterOf(applied: Applied & Route, circumstances: Circumstances): string[] {
  const { school, rank, reserve, choices } = applied;
  if (choices.length === 0) return ['You have no seat, as you listed no school.'];
  if (choices[0].status === 'declined')
    return ['You declined, so you hold no seat and are on no waiting list.'];
  const kind = reserve === null ? '' : ` It is one of those reserved for ${reserve}.`;
  const missed = choices.filter((choice) => rank === null || choice.rank < rank);
  return [
    rank === null
      ? 'You have no seat.'
      : `You have a seat at ${school}, your ${ordinal(rank)} choice.${kind}${routeOf(applied, circumstances)}`,
    ...missed.map(
      (choice) =>
        `${choice.school}, your ${ordinal(choice.rank)} choice, ${refusalOf(choice, circumstances)}${waitingOf(choice)}`,
    ),
  ];
}
