// The owner's calls about the people whom the rules name.
import * as v from 'valibot';
import { Index } from '../settings.ts';
import { Id } from './basics.ts';

/** People are one set of readers, beside the sets whose readers are a column's values. No owner's name starts like this. */
export const PEOPLE = '\npeople';

export const PEOPLE_A_PAGE = 100;

export const PEOPLE_INPUTS = {
  /** Those of the last publish, and those whose access was removed. `search` is part of a name or an address. */
  listPeople: v.object({ search: v.optional(v.string()), from: v.optional(Index) }),
  /** It holds from the next refresh on, even while the master still names them. */
  removeAccess: v.object({ id: Id }),
  /** They get a new key at the next refresh. */
  restoreAccess: v.object({ id: Id }),
};

/** What one rule lets one reader read in one sheet of the clone. */
export interface Reads {
  sheet: string;
  columns: string[];
  rows: number;
  /** The rule lists them, a column names them, or they are also above someone whom it names. */
  why: 'listed' | 'named' | 'above';
  /** The rule's column, or the name of its list. */
  rule: string;
}

export interface Person {
  id: string;
  address: string;
  /** As their own row has it, where they have one. */
  name?: string;
  /** For someone with no row of their own, such as a parent: the first rows that name them. */
  rowNames?: string[];
  reads: Reads[];
  /** `pending` is a key that was replaced or removed, and that the clone opens for until its next refresh. */
  state: 'active' | 'pending' | 'removed';
  /** The owner has removed their access. */
  isRemoved: boolean;
  /** Their present key has not been handed out. */
  isNew: boolean;
  /** Only while they are `active`. The link needs a hosted reader page. */
  privateKey?: string;
  link?: string;
}

/** One rule of one sheet, as a review shows it. */
export interface ReviewedRule {
  kind: 'listed' | 'named' | 'above' | 'values';
  /** The rule's column, or the name of its list. */
  rule: string;
  /** For `values`, the set that `viewAs` and `listGroups` take. */
  set: string;
  columns: string[];
  readers: number;
  /** A few of them, for View as. */
  examples: string[];
}

export interface PeopleOutputs {
  /** `total` counts all who fit the search. */
  listPeople: { people: Person[]; total: number };
  removeAccess: null;
  restoreAccess: null;
}
