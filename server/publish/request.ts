import type { Output, OutputColumn } from '../../shared/plan/outputs.ts';
import type { Settings } from '../../shared/settings.ts';
import type { MetadataNames } from '../clone/metadata.ts';

/** What the sidebar or the schedule knows of the user's earlier publishes from the open spreadsheet. */
export interface Owner {
  /** The settings of the last reviewed publish, and its lineage. */
  approved?: Settings;
  lineage: string;
  /** Every lineage that is made here starts with this. */
  lineagePrefix: string;
  rememberedKeys: string[];
}

/** Who asks for a plan, and what they bring besides the settings. */
export interface PlanRequest {
  /** A review only lists what it finds. A publish needs ticks, a refresh an empty list, and a script no doubt. */
  route: 'review' | 'publish' | 'refresh' | 'script';
  names?: MetadataNames;
  owner?: Owner;
  /** The ids of the ticked changes. Programs written for the first release send none. */
  confirmed?: string[];
  /** The names of the keys that were made for this publish. */
  newKeys?: string[];
  /** Asked only when the clone has no public key. */
  newPublicKey?: () => string;
  /** A script's own address for an encrypted column, for each sheet of its stack. The first that there is gets the column. */
  ownAddresses?: (output: Output, column: OutputColumn, publicKey: string) => (string | undefined)[];
}
