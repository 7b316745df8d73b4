// One visit by a link: from the clone's id and perhaps a key, to the reader's values or the reason why not.
import { batch, computed, signal } from '@preact/signals';
import { collecting, type Problem } from '../../../shared/failure.ts';
import { findKeys, together, type Pasted } from '../../../shared/keys/pasted.ts';
import { labels } from '../../../shared/language/words.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { whyNoKey } from '../../../shared/reveal/pasted-keys.ts';
import { openFile, textOfKeyFile, type OpenFile } from '../file.ts';
import { screen } from '../screens.ts';
import { addressFor, linkInAddress, type Link } from './address.ts';
import { openLinked, type OpenLinked } from './linked.ts';
import { api } from './sheets-api.ts';

const hasKey = ({ keys, passwords }: Pasted) => keys.length + passwords.length > 0;

function newVisit(link: Link, isLocked: boolean) {
  const { cloneId } = link;
  /** What is being tried: the link's key, or else what the reader last entered. */
  const entered = signal<Pasted>(link);
  const linked = signal<OpenLinked>();
  const file = signal<OpenFile>();
  /** Set when the reader goes by a download, to the reason if they did not choose that. */
  const byFile = signal(api ? undefined : { why: labels.link.cannotFetch });
  const isBusy = signal(false);
  /** Why the clone cannot be read just now. */
  const trouble = signal<Problem>();
  /** Why what was entered opens nothing. */
  const refusal = signal<Problem | undefined>(link.mistyped > 0 ? whyNoKey(link) : undefined);
  const source = computed(() => (byFile.value ? file.value : linked.value));

  function fail(thrown: unknown): void {
    const error = explainError(thrown);
    const isKeys = ['wrong-key', 'mistyped-key', 'no-key'].includes(error.code);
    if (isKeys || byFile.value || source.value?.keys.value.length) refusal.value = error;
    else if (error.code === 'no-access') byFile.value = { why: error.message };
    else trouble.value = error;
  }

  async function attempt(work: () => Promise<void>): Promise<void> {
    batch(() => {
      isBusy.value = true;
      trouble.value = refusal.value = undefined;
    });
    await work().catch(fail);
    isBusy.value = false;
  }

  /** Goes as far as it can with what the reader has given. */
  const proceed = () =>
    attempt(async () => {
      if (!byFile.value) linked.value ??= openLinked(cloneId);
      const open = source.value;
      await open?.read;
      // A file that could not be read has said why.
      const isReady = open && (!byFile.value || open.view.value);
      if (isReady && hasKey(entered.value)) await open.unlock(entered.value, open.keys.value);
    });

  /** A link for another clone leads there. */
  function enterText(text: string): Promise<void> | void {
    const problems: Problem[] = [];
    const found = collecting(problems, () => findKeys(text));
    if (!found) refusal.value = problems[0];
    else if (found.cloneId && found.cloneId !== cloneId) followPasted({ ...found, cloneId: found.cloneId });
    else if (!hasKey(found)) refusal.value = whyNoKey(found);
    else {
      entered.value = found;
      return proceed();
    }
  }

  /** Reads the clone afresh. */
  function tryAgain(): Promise<void> {
    linked.value?.close();
    batch(() => (linked.value = byFile.value = undefined));
    return proceed();
  }

  function closeFile(): void {
    file.value?.close();
    batch(() => {
      file.value = undefined;
      isBusy.value = false;
    });
  }

  function takeFile(chosen: File): Promise<void> {
    closeFile();
    byFile.value ??= { why: '' };
    file.value = openFile(chosen);
    return proceed();
  }

  function close(): void {
    closeFile();
    linked.value?.close();
  }

  if (!isLocked && !refusal.value) void proceed();
  return {
    cloneId,
    isLocked,
    linked,
    file,
    source,
    byFile,
    isBusy,
    trouble,
    refusal,
    hasKey: computed(() => hasKey(entered.value)),
    isLinksOwnKey: computed(() => entered.value === link),
    enterText,
    enterFile: (chosen: File) => textOfKeyFile(chosen).then(enterText, fail),
    tryAgain,
    loadEveryRow: () => attempt(async () => linked.value?.unlockEveryRow()),
    download: () => batch(() => ([byFile.value, trouble.value] = [{ why: '' }, undefined])),
    takeFile,
    closeFile,
    close,
  };
}

export type Visit = ReturnType<typeof newVisit>;

export const visit = signal<Visit>();

function begin(link: Link | undefined, isLocked = false): void {
  visit.value?.close();
  if (link) screen.value = 'start';
  visit.value = link && newVisit(link, isLocked);
}

/** Opens what the address bar names, and mends the address if a mail program rewrote it. */
export function followAddress(isBetweenScreens: boolean): void {
  const link = linkInAddress();
  if (isBetweenScreens && link?.cloneId === visit.value?.cloneId) return;
  if (link?.mistyped === 0) history.replaceState(null, '', addressFor(link.cloneId, link.keys[0]));
  begin(link);
}

/** Opens the clone that pasted text names. The address gets the clone's id, and not a key that the reader pasted. */
export function followPasted(link: Link): void {
  history.pushState(null, '', addressFor(link.cloneId));
  begin(link);
}

/** Forgets the keys and all that they opened, and takes the key out of the address. */
export function lock({ cloneId }: Visit): void {
  history.replaceState(null, '', addressFor(cloneId));
  begin({ ...together([]), cloneId }, true);
}
