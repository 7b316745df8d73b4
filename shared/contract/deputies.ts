// The calls by which an owner shares a setup with deputies.
import * as v from 'valibot';
import { Id, Nothing, type FileRef } from './basics.ts';

const Address = v.pipe(v.string(), v.trim(), v.toLowerCase(), v.maxLength(254));

/** How long the owner has, to refuse being removed by a deputy. */
export const OWNER_WAIT_DAYS = 30;

export const DEPUTY_INPUTS = {
  listDeputies: Nothing,
  addDeputy: v.object({ address: Address }),
  /** With `replaceKeys`, every key that they could have seen stops working at the next refresh. */
  removeDeputy: v.object({ address: Address, replaceKeys: v.boolean() }),
  acceptInvitation: v.object({ invitation: Id }),
  shareLaterFiles: Nothing,
  /** The others keep the setup. For this user it becomes an empty one. */
  leaveTeam: Nothing,
  /** Gives up a record that cannot be opened. */
  restartRecord: Nothing,
};

export interface Deputy {
  address: string;
  isYou: boolean;
  state: 'owner' | 'deputy' | 'invited' | 'left';
  /** The named keys that they could have seen. Absent if they never had the setup's secret, and so saw no key at all. */
  namedKeys?: string[];
  /** For an owner whose removal can only be asked for. `until` is there once it has been. */
  mustWait?: { until?: number };
}

export interface NeededFile extends FileRef {
  role: 'host' | 'master' | 'clone' | 'record';
}

export interface Deputies {
  /** All who run the setup. Empty until the first deputy is added. */
  members: Deputy[];
  /** How many readers have a key that every member can see. A set with no column is the people. */
  derivedKeys: { column?: string; count: number }[];
  files: NeededFile[];
  /** Why the record cannot be opened. */
  recordProblem?: string;
}

/** What the sidebar needs to know of deputies when it opens. */
export interface TeamState {
  /** How many others run this setup. */
  colleagues?: number;
  /** What has been added to the setup, and not yet shared with them. */
  laterFiles?: NeededFile[];
  /** This user ran it with others, and no longer can. */
  lapse?: 'removed' | 'outdated';
  invitations?: { id: string; from: string; name: string }[];
}

export interface DeputyOutputs {
  listDeputies: Deputies;
  /** `byHand` are the files whose sharing the add-on could not change. */
  addDeputy: { byHand: NeededFile[] };
  removeDeputy: { byHand: NeededFile[] };
  /** The id that the setup has among this user's. */
  acceptInvitation: { setup: string };
  shareLaterFiles: { byHand: NeededFile[] };
  leaveTeam: null;
  restartRecord: null;
}
