// The calls that manage setups. Like all of the owner's calls, they act on the setup that is named beside their input.
import * as v from 'valibot';
import { Nothing } from './basics.ts';

export const MOST_NAME_CHARACTERS = 60;

const Named = v.object({
  name: v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(MOST_NAME_CHARACTERS)),
});

export const SETUP_INPUTS = {
  addSetup: Named,
  renameSetup: Named,
  deleteSetup: Nothing,
  /** Opens the sidebar afresh, on that setup. */
  openSetup: Nothing,
  forgetEverything: Nothing,
};

export interface ListedSetup {
  /** Empty for the first. */
  id: string;
  name: string;
  /** Its last run failed, or its schedule is overdue. */
  needsAttention: boolean;
}

export interface SetupOutputs {
  addSetup: { id: string };
  renameSetup: null;
  deleteSetup: null;
  openSetup: null;
  forgetEverything: null;
}
