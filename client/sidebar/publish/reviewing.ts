// Asks for a review, which opens in a dialog, and does what the owner answers there.
import { signal } from '@preact/signals';
import { basedOn } from '../../../shared/check/based-on.ts';
import type { Review, ReviewedColumn } from '../../../shared/contract.ts';
import type { ReviewAnswer } from '../../../shared/contract/screens.ts';
import type { Turn } from '../../../shared/contract/turns.ts';
import { at, failedWith, Failure } from '../../../shared/failure.ts';
import { DEFAULT_TITLE, parseSettings, type Settings } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { announce, ANSWERED, listenFor, TAKEN } from '../../frames.ts';
import { isMarkedOpen } from '../../picker/presence.ts';
import { newTask } from '../../ui/task.ts';
import { tab } from '../session.ts';
import { forgetDescriptions } from './descriptions.ts';
import { setDestination } from './Destination.tsx';
import { choiceAt, edit, imported, lastSeen, passwords, replaceSettings, settings } from './draft.ts';
import { publish, publishing } from './flow.ts';
import { missingPasswords, withPasswords } from './passwords.ts';
import { goToStep, place } from './place.ts';
import { setAction } from './sheet-edits.ts';

/** The dialog signals its answer. Asking this often is for a browser that does not pass the signal on. */
const ASK_MS = 3000;

export const review = signal<Review>();
export const reviewing = newTask();

export const problemsOf = (reviewed: Review): string[] => [
  ...reviewed.problems.map(({ message }) => message),
  ...missingPasswords(reviewed).map(
    (name) => `Passwords are not saved. Under Who sees what, enter the one for ${quoted(name)} again.`,
  ),
];

const untilSignal = () =>
  new Promise<void>((resolve) => {
    const stop = listenFor(ANSWERED, wake);
    const timer = setTimeout(wake, ASK_MS);
    function wake() {
      stop();
      clearTimeout(timer);
      resolve();
    }
  });

/** Gives nothing once the dialog is closed, or its review is no longer the one on screen. */
async function answerTo(ticket: string, reviewed: Review): Promise<ReviewAnswer | undefined> {
  for (let wasOpen = false; ;) {
    await untilSignal();
    if (review.value !== reviewed || place.value.name !== 'review') return undefined;
    const isOpen = await isMarkedOpen(ticket);
    if (wasOpen && !isOpen) return undefined;
    wasOpen = isOpen;
    const taken = document.hidden ? undefined : await call('takeAnswer', { ticket }).catch(() => undefined);
    if (taken?.answer) return taken.answer;
  }
}

function makePrivate({ from }: ReviewedColumn): void {
  edit((copy) => {
    for (const origin of from) {
      const choice = copy.masters[origin.master]?.sheets[origin.sheet] && choiceAt(origin, copy);
      if (choice?.columns?.some((entry) => entry.name === origin.column))
        setAction(choice, origin.column, 'encrypt');
      else if (choice) choice.encrypt = [...(choice.encrypt ?? []), origin.column];
    }
  });
}

async function obey(ticket: string, reviewed: Review, seen: Turn | undefined): Promise<void> {
  const answer = await answerTo(ticket, reviewed);
  if (!answer) return;
  announce(TAKEN);
  tab.value = 'publish';
  if (answer.wish === 'publish') return publish(reviewed, { ...answer.consent, seen });
  if (answer.wish === 'back') return goToStep('access');
  if (answer.wish === 'make-private')
    makePrivate(at(at(reviewed.sheets, answer.sheet).columns, answer.column));
  if (answer.wish === 'new-spreadsheet')
    setDestination({ title: `${settings.value.clone.title ?? DEFAULT_TITLE} (new)` });
  return startReview();
}

async function openReview(options: { isWanted: () => boolean }): Promise<void> {
  let asked = settings.value;
  const seen = lastSeen();
  // A password's address depends on the clone's public key, which a first review gives us.
  if (asked.keys?.some(({ kind }) => kind === 'password')) {
    const first = await call('review', { settings: asked }, options);
    if (!options.isWanted()) return;
    if (problemsOf(first).length > 0) return void (review.value = first);
    asked = {
      ...asked,
      basedOn: first.settings.basedOn,
      keys: await withPasswords(asked.keys, first.publicKey),
    };
  }
  const opened = await call('openReview', { settings: asked, isImported: imported.value }, options);
  // The choices may have changed since the owner left this step, and this review is of the old ones.
  if (!options.isWanted()) return;
  review.value = opened.review;
  if (opened.ticket) void obey(opened.ticket, opened.review, seen);
}

let reviewsAsked = 0;

export function startReview(): Promise<void> {
  goToStep('review');
  review.value = undefined;
  publishing.error.value = undefined;
  forgetDescriptions();
  const own = ++reviewsAsked;
  // A long reading is given up when the owner leaves this step, or asks again.
  const options = { isWanted: () => own === reviewsAsked && place.value.name === 'review' };
  return reviewing.run(() =>
    openReview(options).catch((error: unknown) => {
      if (!failedWith(error, 'paused')) throw error;
    }),
  );
}

/** An owner did not write the file, so a message names the part at fault and not a script's path to it. */
function settingsIn(text: string): Settings {
  try {
    return parseSettings(text);
  } catch (error) {
    const part = failedWith(error, 'bad-settings') && /^settings\.(\w+)/.exec(error.message)?.[1];
    if (!part) throw error;
    throw new Failure(
      'bad-settings',
      `The part "${part}" of that file is missing, or was changed. Export the settings again, and import the new file.`,
    );
  }
}

export async function importSettings(file: File): Promise<void> {
  const read = settingsIn(await file.slice(0, 1_000_000).text());
  // A draft that does not say what it is based on counts as an edit, and would take away every reader that it lacks.
  replaceSettings({ ...read, basedOn: basedOn(read) });
  passwords.clear();
  imported.value = true;
  await startReview();
}
