import type { Problem } from '@smcut/io';

/** Without case or accents, so that "nunez" finds Núñez. */
export const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

export const withName = (id: string, name?: string): string => (name && name !== id ? `${id} (${name})` : id);

export function labeller({ lists, names }: Problem): (id: string) => string {
  const known = new Map(names?.map((name, student) => [lists.studentIds[student], name]));
  return (id) => withName(id, known.get(id));
}
