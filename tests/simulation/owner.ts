// An owner at the sidebar. It makes the sidebar's calls, and tells the oracle what each of them was approved to do.
import { Sidebar } from '../support/addon.ts';
import {
  addressesIn,
  adoptHeaders,
  approve,
  isEncrypted,
  isPublic,
  readersOf,
  shownBy,
  type Approval,
  type ShownSheet,
} from './approvals.ts';
import { Calm } from './calm.ts';
import { choicesOf, type Draft } from './edits.ts';
import type { MasterSheet } from './masters.ts';
import { Finding } from './oracle.ts';
import type { Fault, Outcome, Week } from './week.ts';

/** A review on the owner's screen. */
export interface Reviewed {
  draft: Draft;
  review;
  shown: ShownSheet[];
  revision: number;
}

/** A reviewed publish that has begun, and has not taken effect. */
interface Pending extends Reviewed {
  approvals: Approval[];
  /** What was in force on its sheets when it began. */
  replaced: (Approval | undefined)[];
  ticks: { kind: string }[];
  remove: number[];
}

const messagesOf = (items: { message: string }[] = []) => items.map(({ message }) => message);
const toldOf = ({ failure }: Outcome) =>
  failure ? `stops: ${failure.code} ${failure.message.split('\n')[0]}` : 'done';

export class Owner {
  /** What their last reviewed publish approved. */
  approved: Approval[] = [];
  calm?: Calm;
  /** A job of theirs may be waiting. */
  isPaused = false;
  private pending?: Pending;
  private isScheduled = false;
  private readonly sidebar: Sidebar;

  constructor(
    readonly week: Week,
    readonly name: string,
  ) {
    this.sidebar = new Sidebar(week.google, name);
  }

  get isCalm(): boolean {
    return !this.isPaused && this.calm?.holds() === true;
  }

  tell(line: string): void {
    this.week.tell(`${this.name} ${line}`);
  }

  /** A publish goes by its own approval, except on a sheet that someone else has published since. */
  private licence(pending = this.pending): Approval[] {
    const { inForce } = this.week.oracle;
    return (pending?.approvals ?? this.approved).map((own, index) => {
      const current = inForce.get(own.name);
      return !current || (pending && current === pending.replaced[index]) ? own : current;
    });
  }

  call(name: string, input = {}, fault?: Fault): Outcome {
    const { pending } = this;
    const outcome = this.week.execute(
      this.licence(),
      () => this.sidebar.call(name, input),
      fault,
      pending?.remove,
    );
    if (outcome.committed && pending) this.takeEffect(pending);
    return outcome;
  }

  private revision(): number {
    return this.week.masters.sheets.reduce((sum, { revision }) => sum + revision, 0);
  }

  /** Opens the sidebar, and gives the settings that it shows. */
  open(): Draft {
    if (this.isPaused) this.discard();
    const { published } = this.approved.length > 0 ? this.call('start').result : {};
    return {
      settings: published ?? { version: 1, clone: { id: 'clone' }, masters: [], keys: [], basedOn: '' },
      dropped: [],
    };
  }

  /** Opens a sheet's Columns. It gives nothing if the add-on cannot read the sheet. */
  describe({ masterId }: MasterSheet, choice, afresh = false) {
    const { result } = this.call('describeSheet', { masterId, choice, cloneId: 'clone', afresh });
    if (result && result.choice.sheetId !== choice.sheetId)
      throw new Finding('leak', `the choices for ${choice.name} have passed to another sheet.`);
    return result;
  }

  review(draft: Draft): Reviewed | undefined {
    const outcome = this.call('review', { settings: draft.settings });
    if (outcome.failure) return void this.tell(`reviews: ${toldOf(outcome)}`);
    const review = outcome.result;
    const asked = review.changes
      .filter(({ needsTick }) => needsTick)
      .map(({ kind, column }) => `${kind} ${column ?? ''}`.trim());
    this.tell(
      `reviews: ${[...review.problems.map(({ code, message }) => `${code} ${message}`), ...asked].join('; ') || 'nothing to tick'}`,
    );
    this.week.checkMessages(messagesOf([...review.problems, ...review.warnings, ...review.changes]));
    return {
      draft,
      review,
      shown: shownBy(review, draft.settings, this.week.masters),
      revision: this.revision(),
    };
  }

  /** Chooses Publish now, with every tick or with none, and perhaps removes the sheets left over. Says whether a job began. */
  beginPublish(reviewed: Reviewed, isTicking: boolean, removes: boolean): boolean {
    const { review, shown } = reviewed;
    const { inForce, readers, retired, given } = this.week.oracle;
    const used = review.sheets.flatMap(({ columns }) => columns.flatMap(({ keys }) => keys));
    const fresh = review.settings.keys.filter(({ name, address }) => !address && used.includes(name));
    for (const key of fresh) key.address = readers.newAddress(key.name);

    const ticks = isTicking ? review.changes.filter(({ needsTick }) => needsTick) : [];
    const replaced = shown.map(({ name }) => inForce.get(name));
    const current = [...inForce.values()];
    const overwritten = current.filter((one) => replaced.includes(one));
    const earlier = [...this.approved, ...overwritten, ...current.filter(({ by }) => by === this.name)];
    const approvals = shown.map((sheet) =>
      approve(sheet, {
        by: this.name,
        ticks,
        unchosen: reviewed.draft.unchosen,
        isRetired: (address) =>
          retired.has(address) &&
          !addressesIn(this.approved.filter((own) => overwritten.includes(own))).includes(address),
        hasOpened: (key, series) =>
          readersOf(given, series).some((set) => [...set].some((address) => readers.nameOf(address) === key)),
        wasApproved: (reader, series) => readersOf(this.approved, series).some((set) => set.has(reader)),
        wasWaived: (series) =>
          given.some(({ sources }) =>
            sources.some(({ anyRow, conditions }) => anyRow && conditions.includes(series)),
          ),
        addressOf: (key) => review.settings.keys.find(({ name }) => name === key).address,
        isGuarded: (series) =>
          isEncrypted(earlier, series) && !isPublic([...current, ...this.approved], series),
      }),
    );
    given.push(...approvals);
    if (ticks.some(({ kind }) => kind === 'header-doubt')) adoptHeaders(shown);
    const offered = review.warnings.flatMap(({ sheets = [] }) => sheets.map(({ sheetId }) => sheetId));
    const [remove, keep] = removes ? [offered, []] : [[], offered];
    this.pending = { ...reviewed, approvals, replaced, ticks, remove };
    const outcome = this.call('publish', {
      settings: review.settings,
      publicKey: review.publicKey,
      replace: [],
      newKeys: fresh.map(({ name }) => name),
      confirmed: ticks.map(({ id }) => id),
      remove,
      keep,
    });
    this.tell(
      `publishes${ticks.length > 0 ? ' with every tick' : ''}: ${outcome.failure ? toldOf(outcome) : 'begun'}`,
    );
    for (const { kind } of outcome.failure ? [] : ticks) this.week.count(`ticked ${kind}`);
    if (outcome.failure) this.pending = undefined;
    this.isPaused = !outcome.failure;
    return this.isPaused;
  }

  private takeEffect({ approvals, replaced, ticks, draft, revision }: Pending): void {
    const { oracle } = this.week;
    const working = addressesIn(replaced.filter(Boolean));
    const known = [
      ...addressesIn([...this.approved, ...approvals]),
      ...draft.dropped,
      ...draft.settings.keys.map(({ address }) => address),
    ];
    const shutOut = replaced
      .flatMap((old, index) =>
        (old?.sources ?? []).flatMap(({ readers }) =>
          [...readers].filter(
            ([series]) => old.encryptedAs.has(series) && approvals[index].encryptedAs.has(series),
          ),
        ),
      )
      .flatMap(([, addresses]) => [...addresses])
      .find((address) => working.includes(address) && !known.includes(address));
    if (shutOut && !ticks.some(({ kind }) => kind.startsWith('key-')))
      throw new Finding(
        'lockout',
        `${oracle.readers.labelOf(shutOut)} no longer works, and ${this.name} was not asked.`,
      );

    const used = addressesIn([...oracle.inForce.values()]);
    this.week.putInForce(approvals);
    for (const address of draft.dropped) if (used.includes(address)) oracle.retired.add(address);
    this.approved = approvals;
    this.pending = undefined;
    const isFixed = choicesOf(draft).some(({ headerRow }) => headerRow);
    this.calm = revision === this.revision() ? new Calm(oracle, approvals, isFixed) : undefined;
    this.week.count('publishes');
  }

  /** Steps the job to its end. A fault may leave it paused. */
  finish(fault?: Fault): Outcome {
    let outcome: Outcome;
    do outcome = this.call('step', { kind: 'publish', keys: [] }, fault);
    while (outcome.result && !outcome.result.result);
    this.tell(`goes on${fault ? ` (${fault.kind} at write ${fault.at})` : ''}: ${toldOf(outcome)}`);
    const published = outcome.result?.result;
    this.week.checkMessages(messagesOf(published?.warnings));
    if (published?.reviewed)
      this.week.exports.push({ by: this.name, settings: published.settings, approvals: this.approved });
    this.isPaused = !published && (fault !== undefined || outcome.failure.code === 'busy');
    if (!this.isPaused) this.pending = undefined;
    return outcome;
  }

  discard(): void {
    this.tell(`discards the job: ${toldOf(this.call('cancel', { kind: 'publish' }))}`);
    this.isPaused = false;
    this.pending = undefined;
  }

  beginRefresh(): Outcome {
    const outcome = this.call('refresh');
    this.tell(`refreshes: ${outcome.failure ? toldOf(outcome) : 'begun'}`);
    if (outcome.failure) return outcome;
    this.isPaused = true;
    this.pending = undefined;
    return outcome;
  }

  /** Fires this owner's trigger alone, so that the oracle knows whose approval its writes go by. */
  runSchedule(fault?: Fault): Outcome {
    const { google } = this.week;
    if (!this.isScheduled) this.call('setSchedule', { every: 'hourly' });
    this.isScheduled = true;
    const { id, functionName, user, spreadsheetId } = google.triggers.find(({ user }) => user === this.name);
    const fire = () =>
      google.run(functionName, [{ triggerUid: id, authMode: 'FULL' }], {
        user,
        spreadsheetId,
        context: 'trigger',
      });
    const outcome = this.week.execute(this.licence(null), fire, fault);
    const { lastRun, jobs } = this.call('start').result;
    this.week.checkMessages(lastRun.messages);
    if (!['published', 'unchanged'].includes(lastRun.outcome))
      outcome.failure = { code: lastRun.outcome, message: lastRun.messages.join('\n') };
    this.isPaused = jobs.length > 0;
    this.tell(
      `has a scheduled run${fault ? ` (${fault.kind} at write ${fault.at})` : ''}: ${toldOf(outcome)}`,
    );
    return outcome;
  }
}
