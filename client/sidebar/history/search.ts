import type { Reader } from '../../../shared/history/answers.ts';

export const MOST_READERS_SHOWN = 30;

const bare = (text: string) => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

export function fitting(readers: Reader[], search: string): Reader[] {
  const words = bare(search).split(/\s+/).filter(Boolean);
  return readers.filter(({ id, label }) => words.every((word) => bare(`${label} ${id}`).includes(word)));
}
