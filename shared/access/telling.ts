import type { Value } from '../cells.ts';

/** Short values, such as 7 or "n/a", turn up anywhere, so they say little about where a value came from. */
export const isLong = (value: Value): boolean => typeof value !== 'boolean' && String(value).length > 3;
