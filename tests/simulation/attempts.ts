// The ways in which an owner tries to publish, each with what must hold if all was calm.
import { isPlain, readersOf } from './approvals.ts';
import type { Dice } from './dice.ts';
import { repair, type Draft } from './edits.ts';
import { Finding } from './oracle.ts';
import type { Owner, Reviewed } from './owner.ts';
import type { Fault, Outcome } from './week.ts';

export interface Interruption {
  fault?: Fault;
  /** Happens while the job is paused, or while the review is on the screen. */
  meanwhile?: () => void;
}

function resume(owner: Owner, dice: Dice, meanwhile: () => void, goOn: () => Outcome): Outcome | undefined {
  owner.week.passAnHour();
  meanwhile();
  owner.week.passAnHour();
  if (!owner.isPaused) return undefined;
  return dice.oneIn(6) ? void owner.discard() : goOn();
}

function byHand(owner: Owner, dice: Dice, { fault, meanwhile }: Interruption): Outcome | undefined {
  const outcome = fault || !meanwhile ? owner.finish(fault) : undefined;
  return meanwhile ? (resume(owner, dice, meanwhile, () => owner.finish()) ?? outcome) : outcome;
}

function bySchedule(owner: Owner, dice: Dice, { fault, meanwhile }: Interruption): Outcome {
  const outcome = owner.runSchedule(fault ?? (meanwhile && { at: 0, kind: 500 }));
  return meanwhile ? (resume(owner, dice, meanwhile, () => owner.runSchedule()) ?? outcome) : outcome;
}

export function refresh(owner: Owner, dice: Dice, interruption: Interruption = {}): void {
  const { week, isCalm: wasCalm, isPaused: wasPaused } = owner;
  let outcome = dice.oneIn(3) ? bySchedule(owner, dice, interruption) : undefined;
  if (!outcome) {
    const begun = owner.beginRefresh();
    outcome = begun.failure ? begun : byHand(owner, dice, interruption);
    if (begun.failure) interruption = {};
  }
  const isInterrupted = Boolean(interruption.fault ?? interruption.meanwhile) || wasPaused;
  const hasStopped = Boolean(outcome?.failure);
  week.count(hasStopped ? 'refreshes that stopped' : 'refreshes');
  if (wasCalm && !isInterrupted) {
    if (hasStopped) throw new Finding('needless-stop', outcome.failure.message);
    owner.calm.checkComplete();
    owner.calm.noteRun();
    week.count('refreshes that had to go ahead');
  } else if (isInterrupted && wasCalm && owner.calm?.holds()) {
    owner.calm.forgetValues();
  } else if (isInterrupted || !hasStopped) {
    // The add-on may have left a column out or followed it, and either is right.
    owner.calm = undefined;
  }
}

/** A sheet that this publish leaves behind must be pointed out, if everyone can read there what is now encrypted. */
function checkLeftOver(owner: Owner, { review, shown }: Reviewed): void {
  const hidden = shown
    .flatMap(({ sources }) => sources.flatMap(({ sightings }) => sightings))
    .filter(({ encrypted, meant }) => encrypted && meant);
  for (const approval of owner.approved) {
    const { name } = approval;
    const isLeft =
      owner.week.oracle.inForce.get(name) === approval && !shown.some((sheet) => sheet.name === name);
    const exposed = hidden.find(({ meant }) => readersOf([approval], meant).some(isPlain));
    if (!isLeft || !exposed) continue;
    owner.week.count('left-over sheets');
    const offers = review.warnings.filter(({ sheets }) => sheets?.some((sheet) => sheet.name === name));
    if (!offers.some(({ message }) => /everyone/i.test(message)))
      throw new Finding('unwarned', `${exposed.names[0]} stays readable by everyone in ${name}.`);
  }
}

export interface Manner extends Interruption {
  isTicking?: boolean;
  /** Nothing has happened that calls for a tick or a stop. */
  isHarmless?: boolean;
  /** The owner takes out what the review says is missing, and reviews again. */
  repairs?: boolean;
}

export function publish(owner: Owner, draft: Draft, dice: Dice, manner: Manner = {}): void {
  const { isTicking = false, isHarmless, repairs, fault } = manner;
  let { meanwhile } = manner;
  const stop = (why: string) => {
    owner.week.count('publishes that stopped');
    if (isHarmless) throw new Finding('needless-stop', why);
  };
  let reviewed = owner.review(draft);
  if (!isHarmless && repairs && reviewed?.review.problems.length > 0) {
    owner.tell(repair(draft, dice, owner));
    reviewed = owner.review(draft);
  }
  if (!reviewed || reviewed.review.problems.length > 0) return stop('the review has problems.');
  checkLeftOver(owner, reviewed);
  if (isHarmless && reviewed.review.changes.some(({ needsTick }) => needsTick))
    return stop('the review asks for a tick.');
  if (meanwhile && !fault && dice.oneIn(2)) {
    meanwhile();
    meanwhile = undefined;
  }
  // The sidebar would not let a careless owner publish without the ticks, so this tries the server's own check.
  if (!owner.beginPublish(reviewed, isTicking, dice.oneIn(3))) return stop('the publish did not begin.');
  const outcome = byHand(owner, dice, { fault, meanwhile });
  if (!outcome || outcome.failure) return stop('the publish did not end.');
  if (owner.isCalm && !fault && !manner.meanwhile) owner.calm.checkComplete();
}
