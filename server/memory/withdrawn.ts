// The keys that a user has taken away from a clone since its last reviewed publish. They are kept in the setup's
// state, where neither an editor nor an earlier version of a file can undo them.
import type { Withdrawal } from '../../shared/check/withdrawals.ts';
import type { WithdrawnKey } from '../../shared/contract.ts';
import { deleteState, readState, writeState } from './state.ts';

type Stored = Withdrawal & {
  /** The setup that it was made in. */
  scope: string;
  /** That setup has published without it since. */
  inForce?: true;
};

const nameOf = (cloneId: string) => `withdrawn:${cloneId}` as const;

export const withdrawnFrom = (cloneId: string | undefined): Stored[] =>
  (cloneId === undefined ? undefined : readState<Stored[]>(nameOf(cloneId))) ?? [];

function update(cloneId: string, change: (stored: Stored[]) => Stored[]): void {
  const before = withdrawnFrom(cloneId);
  const after = change(before);
  if (after.length > 0) writeState(nameOf(cloneId), after);
  else if (before.length > 0) deleteState(nameOf(cloneId));
}

export const withdraw = (cloneId: string, scope: string, withdrawals: Withdrawal[]): void =>
  update(cloneId, (stored) => [...stored, ...withdrawals.map((one) => ({ ...one, scope }))]);

/** After a refresh, the clone has caught up with them. After a reviewed publish, so have the saved settings. */
export const catchUp = (cloneId: string, scope: string, reviewed: boolean): void =>
  update(cloneId, (stored) =>
    stored.flatMap((one) => (one.scope !== scope ? one : reviewed ? [] : { ...one, inForce: true })),
  );

export const withdrawnKeys = (cloneId: string | undefined, scope: string): WithdrawnKey[] =>
  withdrawnFrom(cloneId)
    .filter((one) => one.scope === scope)
    .map(({ name, inForce = false }) => ({ name, inForce }));
