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
  /**
   * A review only lists the changes that it finds. A publish stops unless those that need a tick have one. A refresh
   * stops where a tick would be needed. A script stops only at a doubt. See `objections`.
   */
  route: 'review' | 'publish' | 'refresh' | 'script';
  names?: MetadataNames;
  owner?: Owner;
  /** The ids of the ticked changes. Programs written for the first release send none. */
  confirmed?: string[];
  /** The names of the keys that were made for this publish. */
  newKeys?: string[];
  /** Asked only when the clone has no public key. */
  newPublicKey?: () => string;
  /**
   * A script's own address for an encrypted column, one for each sheet of its stack. The column is encrypted to the
   * first that is defined.
   */
  ownAddresses?: (output: Output, column: OutputColumn, publicKey: string) => (string | undefined)[];
}
