// How things stand is the server's to say. The screens ask again after each change, and never work it out themselves.
import { batch, signal } from '@preact/signals';
import type { StartState } from '../../shared/contract.ts';
import { call } from '../bridge.ts';

export type Tab = 'publish' | 'reveal';

/** What the server last said about this user and spreadsheet. It is set before any screen that reads it is shown. */
export const session = signal<StartState>({
  host: { id: '', title: '' },
  pickerReady: false,
  rejected: false,
  unsavedKeys: [],
  jobs: [],
  rememberedKeys: [],
});

/** The last attempt to ask failed, so `session` may be out of date. */
export const isStale = signal(false);

export const tab = signal<Tab>('publish');

/** For a part of the state that a reply has just brought. */
export function updateSession(change: Partial<StartState>): void {
  session.value = { ...session.value, ...change };
}

let asked = 0;
let taken = 0;

/** It is called when the server is asked, and what it gives is called with the answer, before `session` has that. */
type Follower = () => (state: StartState) => void;
const followers: Follower[] = [];

export const followSyncs = (follower: Follower): void => void followers.push(follower);

/** Never rejects. Google does not keep calls in order, so an answer that a later one has overtaken is dropped. */
export async function sync(): Promise<void> {
  const turn = ++asked;
  const waiting = followers.map((follower) => follower());
  const state = await call('start', {}).catch(() => undefined);
  if (turn < taken) return;
  taken = turn;
  isStale.value = !state;
  if (!state) return;
  batch(() => {
    for (const take of waiting) take(state);
    session.value = state;
  });
}

/** Runs something that changes how things stand, and asks afterwards, whether or not it worked. */
export const changing = <T>(action: () => Promise<T>): Promise<T> => action().finally(sync);
