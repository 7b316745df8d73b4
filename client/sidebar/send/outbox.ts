// What the Share and send screen knows, and what its buttons do.
import { computed, signal } from '@preact/signals';
import {
  MOST_VIEWERS,
  RECIPIENTS_A_PAGE,
  type Letters,
  type MailChoices,
  type MailFilter,
  type Mailing,
  type MailProgress,
  type Sharing,
  type SharingWay,
} from '../../../shared/contract/sending.ts';
import type { Input } from '../../../shared/contract.ts';
import { toCsv } from '../../../shared/csv.ts';
import { call, callPatiently } from '../../bridge.ts';
import { newTask } from '../../ui/task.ts';
import { download } from '../../ui/transfer.ts';
import { sync } from '../session.ts';
import { ownLanguage, startingLetters, untouchedIn } from './letters.ts';

export const totalOf = ({ counts }: MailProgress): number =>
  Object.values(counts).reduce((sum, n) => sum + n);

export class Outbox {
  readonly sharing = signal<Sharing>();
  readonly mailing = signal<Mailing>();
  readonly filter = signal<MailFilter>({});
  readonly count = signal(RECIPIENTS_A_PAGE);
  /** The way of sharing that the owner has picked, and that is not in force yet. */
  readonly picked = signal<SharingWay>();
  readonly isTicked = signal(false);
  readonly isLinkForbidden = signal(false);
  readonly editing = signal<keyof Letters>();
  readonly loading = newTask();
  readonly acting = newTask();
  readonly sending = newTask();
  private isStopped = false;
  private latestListing = 0;

  /** Why a way of sharing cannot be picked, if it cannot. */
  obstacleTo(way: SharingWay): string | undefined {
    const [sharing, mailing] = [this.sharing.value, this.mailing.value];
    if (way === 'own' || !sharing || !mailing) return undefined;
    if (sharing.holdsMaster || !sharing.holders) return 'Not for this file.';
    if (way === 'link')
      return this.isLinkForbidden.value ? 'Your organisation does not allow this.' : undefined;
    if (totalOf(mailing) === 0) return 'There are no addresses to share with.';
    return totalOf(mailing) > MOST_VIEWERS
      ? `Google shares a file with about ${MOST_VIEWERS} people at most.`
      : undefined;
  }

  readonly way = computed((): SharingWay => {
    const mailing = this.mailing.value;
    const isOneTap = mailing?.hasReaderPage && totalOf(mailing) > 0;
    const likely: SharingWay[] = isOneTap ? ['link', 'people'] : ['people'];
    return (
      this.picked.value ?? this.sharing.value?.way ?? likely.find((way) => !this.obstacleTo(way)) ?? 'own'
    );
  });

  readonly mustShare = computed(() => this.way.value !== this.sharing.value?.way);
  readonly lacksTick = computed(
    () => this.mustShare.value && this.way.value === 'link' && !this.isTicked.value,
  );

  readonly isReady = computed(() => !this.lacksTick.value && !this.editing.value && !this.acting.busy.value);

  /** Messages that were never edited follow the installation, which may have gained a reader page since. */
  readonly letters = computed((): Letters => {
    const { choices, hasReaderPage = false } = this.mailing.value ?? {};
    const language = choices?.letters ? untouchedIn(choices.letters) : ownLanguage();
    return (!language && choices?.letters) || startingLetters(language ?? 'en', hasReaderPage);
  });

  async load(): Promise<void> {
    await this.loading.run(async () => {
      const [sharing] = await Promise.all([call('describeSharing', {}), this.list()]);
      this.sharing.value = sharing;
    });
    const { canGoOn, held } = this.mailing.value ?? {};
    if (canGoOn || held) await this.drain();
  }

  async list(): Promise<void> {
    const turn = ++this.latestListing;
    const mailing = await callPatiently('describeMailing', { ...this.filter.value, count: this.count.value });
    if (turn === this.latestListing) this.mailing.value = mailing;
  }

  async save(change: MailChoices): Promise<void> {
    await call('saveMailing', { letters: this.letters.value, ...change });
    await this.list();
  }

  /** Shares the clone as picked, and then does `action`, unless the organisation forbids that way. */
  shareThen(action?: () => Promise<void>): Promise<void> {
    return this.acting.run(async () => {
      if (this.mustShare.value && !(await this.share())) return;
      await action?.();
      void this.drain();
    });
  }

  send(to: Input<'sendLinks'>['to']): Promise<void> {
    return this.shareThen(async () => {
      await call('saveMailing', { letters: this.letters.value });
      this.show(await call('sendLinks', { to }));
    });
  }

  /** The file has those who fit the filter, and they count as having their links. */
  downloadLinks(title: string, filter: MailFilter): Promise<void> {
    return this.shareThen(async () => {
      const { links } = await call('listLinks', filter);
      const rows = links.map(({ address, name = '', link, privateKey }) => [address, name, link, privateKey]);
      download(`${title} links.csv`, toCsv([['Address', 'Name', 'Link', 'Key'], ...rows]), 'text/csv');
      await callPatiently('confirmLinksSaved', { keys: links.map(({ id, keyId }) => ({ id, keyId })) });
    });
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.acting.run(async () => {
      await callPatiently('stopSending', {});
      await this.list();
    });
  }

  /** What still waits is left to the trigger. */
  leave(): void {
    this.isStopped = true;
  }

  /** Sends for as long as the server can go on. */
  drain(): Promise<void> {
    this.isStopped = false;
    return this.sending.run(async () => {
      let progress: MailProgress;
      do this.show((progress = await callPatiently('sendStep', {})));
      while (progress.canGoOn && !this.isStopped);
      const [sharing] = await Promise.all([callPatiently('describeSharing', {}), this.list(), sync()]);
      this.sharing.value = sharing;
    });
  }

  private show(progress: MailProgress): void {
    if (this.mailing.value) this.mailing.value = { ...this.mailing.value, held: undefined, ...progress };
  }

  private async share(): Promise<boolean> {
    try {
      const input = {
        way: this.way.value,
        confirmed: this.isTicked.value ? this.sharing.value?.shownId : undefined,
      };
      const { isForbidden = false, ...sharing } = await call('shareClone', input);
      this.isLinkForbidden.value ||= isForbidden;
      this.sharing.value = sharing;
      this.picked.value = undefined;
      return !isForbidden;
    } catch (error) {
      // The columns may have changed since they were listed.
      this.sharing.value = await call('describeSharing', {});
      throw error;
    } finally {
      this.isTicked.value = false;
    }
  }
}
