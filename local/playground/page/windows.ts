import { signal } from '@preact/signals';
import type { Outcome, Page, User } from '../contract.ts';
import type { Host } from './frame/host.ts';
import { followLink } from './links.ts';
import { attempt, notify } from './notice.ts';
import { call } from './server.ts';
import { file, refresh, user } from './session.ts';

/** One user's view of one file: what a browser tab would be at Google. */
interface Place {
  user: User;
  fileId: string;
}

export interface AddonWindow extends Place {
  kind: 'sidebar' | 'dialog';
  page: Page;
}

/** Windows of other files and users stay loaded, so that a look at a clone does not lose unsaved keys. */
export const windows = signal<AddonWindow[]>([]);

export const isShown = (window: AddonWindow) =>
  window.user === user.value && window.fileId === file.value?.id;

export function close({ page, user: who }: AddonWindow): void {
  windows.value = windows.value.filter((other) => other.page.id !== page.id);
  attempt(call('closed', { user: who, frameId: page.id }));
}

async function run(place: Place, functionName: string, args: unknown[], fromPage = false): Promise<Outcome> {
  const outcome = await call('run', { ...place, functionName, args, fromPage });
  for (const kind of ['sidebar', 'dialog'] as const) {
    const page = outcome[kind];
    if (!page) continue;
    const stays = (other: AddonWindow) =>
      other.kind !== kind || other.user !== place.user || other.fileId !== place.fileId;
    windows.value = [...windows.value.filter(stays), { ...place, kind, page }];
  }
  attempt(refresh());
  return outcome;
}

export async function runMenuItem(functionName: string): Promise<void> {
  const { error } = await run({ user: user.value, fileId: file.value?.id ?? '' }, functionName, []);
  if (error) notify(error);
}

export function hostOf(window: AddonWindow): Host {
  const { user: who, fileId } = window;
  return {
    run: (functionName, args) => run({ user: who, fileId }, functionName, args, true),
    close: () => close(window),
    resize(size) {
      windows.value = windows.value.map((other) =>
        other.page.id === window.page.id ? { ...other, page: { ...other.page, ...size } } : other,
      );
    },
    follow: (url) => attempt(followLink(url)),
    pickable: (credentials) => call('pickable', { user: who, ...credentials }),
    pick: (credentials, ids) => call('pick', { user: who, ...credentials, ids }),
  };
}
