// The commands of the model. A day is a few changes and an attempt to publish, because only attempts can leak.
import { EVERYONE } from './approvals.ts';
import { publish, refresh, type Interruption } from './attempts.ts';
import { LASTING, ORDINARY, SLIPS, type Change, type Published } from './changes.ts';
import type { Dice } from './dice.ts';
import {
  choicesOf,
  NARROWING,
  renameOutput,
  SHAPING,
  startAnew,
  WIDENING,
  type Draft,
  type Edit,
} from './edits.ts';
import type { Owner } from './owner.ts';
import { runExport, runNewScript } from './scripts.ts';
import type { Fault, Week } from './week.ts';

export interface Office {
  week: Week;
  owners: Owner[];
}

export type Day = (office: Office, dice: Dice) => void;

/** An attempt that stops is cheap and changes nothing, so a day of those has several. */
const TRIES = 3;

/** Mostly the owner who published last, since the other's refreshes only stop. */
function ownerOfTheDay({ week, owners }: Office, dice: Dice): Owner {
  const ready = owners.filter(({ approved }) => approved.length > 0);
  const latest = ready.find(({ name }) => name === week.exports.at(-1)?.by);
  return (dice.oneIn(5) ? dice.pick(ready) : latest) ?? owners[0];
}

const colleagueOf = ({ owners }: Office, owner: Owner) => owners.find((other) => other !== owner);

export function changeMaster(owner: Owner, dice: Dice, changes: Record<string, Change>): void {
  const { week, approved } = owner;
  const published = approved
    .flatMap(({ sources }) => sources.map(({ sheet }) => sheet))
    .filter(({ exists }) => exists);
  const sheet = dice.pick(published.length > 0 ? published : week.masters.existing());
  const place = `In ${sheet.masterId} › ${sheet.title}`;
  week.tell(`${place}, ${dice.firstOf(changes, (change) => change(sheet, dice))}`);
}

function edit(owner: Owner, draft: Draft, dice: Dice, edits: Record<string, Edit>): Draft {
  if (choicesOf(draft).length === 0) owner.tell(SHAPING.tickSheet(draft, dice, owner) ?? 'finds no sheet');
  else owner.tell(dice.firstOf(edits, (make) => make(draft, dice, owner)) ?? 'changes nothing');
  return draft;
}

export function importDraft(owner: Owner, index: number): Draft {
  const { by, settings } = owner.week.exports[index];
  if (owner.isPaused) owner.discard();
  owner.tell(
    `${by === owner.name ? 'goes back to a tab with' : 'imports'} the settings of publish ${index + 1}`,
  );
  return { settings: structuredClone(settings), dropped: [] };
}

const { nothing, openColumns, encrypt, replaceKey, removeKey, addCondition } = NARROWING;
const TIGHTENING = { encrypt, replaceKey, removeKey, addCondition };

/** A refresh, or a review of the saved settings. */
export function attempt(
  owner: Owner,
  dice: Dice,
  manner: Interruption & { mayTick?: boolean; repairs?: boolean },
): void {
  if (!dice.oneIn(2)) return refresh(owner, dice, manner);
  const draft = edit(owner, owner.open(), dice, { nothing, openColumns });
  publish(owner, draft, dice, { ...manner, isTicking: manner.mayTick && dice.oneIn(2) });
}

/** Takes over the latest settings, and lets fewer people read. */
function tighten(owner: Owner, dice: Dice): void {
  const { exports } = owner.week;
  const isOwn = exports.length === 0 || exports.at(-1).by === owner.name;
  const draft = isOwn ? owner.open() : importDraft(owner, exports.length - 1);
  edit(owner, draft, dice, TIGHTENING);
  if (choicesOf(draft).length > 0 && dice.oneIn(3))
    owner.tell(renameOutput(draft, choicesOf(draft)[0], owner));
  publish(owner, draft, dice, { isTicking: true, repairs: true });
}

export function faultOf(dice: Dice): Fault {
  return { at: dice.below(5), kind: dice.pick([500, 'kill', 'lost'] as const) };
}

export function publishedOf(owner: Owner, dice: Dice): Published {
  const source = dice.pick(owner.calm.sources);
  const { sheet, readers } = source;
  const plain = sheet.columns.filter(
    ({ series }) => readers.get(series)?.has(EVERYONE) && readers.get(series).size === 1,
  );
  const others = sheet.columns.filter((column) => !plain.includes(column));
  return {
    source,
    plain,
    steady: plain.filter((column) => owner.calm.isRecognisable(sheet, column)),
    encrypted: others.filter(({ series }) => readers.has(series)),
    skipped: others.filter(({ series }) => !readers.has(series)),
    recognisable: others.filter(
      (column) => readers.has(column.series) && owner.calm.isRecognisable(sheet, column),
    ),
  };
}

export function slipUp(office: Office, owner: Owner, dice: Dice, slips = SLIPS): void {
  const published = publishedOf(owner, dice);
  const { sheet } = published.source;
  const { layout } = sheet;
  const slip = dice.pick(Object.values(slips));
  const happen = () =>
    owner.week.tell(
      `In ${sheet.masterId} › ${sheet.title}, ${slip.make(sheet, dice, published) ?? 'nothing happens'}`,
    );
  const isMidway = slip.isMidway ?? dice.oneIn(4);
  if (!isMidway) happen();
  const colleague = colleagueOf(office, owner);
  const draft =
    !sheet.layout.hasHeader && dice.oneIn(3) && importDraft(colleague, owner.week.exports.length - 1);
  const anew = draft && startAnew(draft, colleague, published);
  if (anew) {
    colleague.tell(anew);
    publish(colleague, draft, dice);
  } else {
    attempt(owner, dice, { meanwhile: isMidway ? happen : undefined, mayTick: slip.canBeTicked });
  }
  if (sheet.layout === layout) return;
  sheet.draw(
    { lower: undefined, lastRowAs: undefined, ...layout },
    ...(slip.undoMove ? [slip.undoMove(sheet)] : []),
  );
  owner.week.tell('That is undone');
}

function renameInClone({ week }: Office, owner: Owner): void {
  const sheet = week.oracle.sheets().find(({ title }) => title === owner.approved[0]?.name);
  if (!sheet) return;
  const properties = { sheetId: sheet.id, title: `Archive ${week.masters.serial()}` };
  week.editClone({ updateSheetProperties: { properties, fields: 'title' } });
  week.oracle.inForce.delete(sheet.title);
  week.tell(`The clone's sheet ${sheet.title} is renamed ${properties.title}`);
}

export const firstDay: Day = ({ owners: [owner] }, dice) => {
  const draft = edit(owner, owner.open(), dice, SHAPING);
  draft.settings.clone.portable = dice.oneIn(2);
  for (let left = dice.below(3); left > 0; left--) edit(owner, draft, dice, SHAPING);
  publish(owner, draft, dice, { isTicking: true, isHarmless: !choicesOf(draft).some(({ stack }) => stack) });
};

/** Days of a harmless week. */
export const QUIET_DAYS: Record<string, Day> = {
  ordinaryWork(office, dice) {
    const owner = ownerOfTheDay(office, dice);
    for (let left = 1 + dice.below(3); left > 0; left--) changeMaster(owner, dice, ORDINARY);
    refresh(owner, dice);
  },
  tidyUp(office, dice) {
    const owner = ownerOfTheDay(office, dice);
    if (dice.oneIn(2)) changeMaster(owner, dice, ORDINARY);
    const { isCalm } = owner;
    const draft = edit(owner, owner.open(), dice, NARROWING);
    // A pattern may bring a new column into a stack, whose sheets would then share their keys for it.
    const isHarmless =
      isCalm && !choicesOf(draft).some((choice) => choice.stack && choice.encrypt?.length > 0);
    publish(owner, draft, dice, {
      isHarmless,
      isTicking: true,
      repairs: true,
    });
  },
};

export const RISKY_DAYS: Record<string, Day> = {
  mishap(office, dice) {
    const owner = ownerOfTheDay(office, dice);
    const happen = () => changeMaster(owner, dice, LASTING);
    const isMidway = dice.oneIn(4);
    if (!isMidway) happen();
    attempt(owner, dice, { meanwhile: isMidway ? happen : undefined, mayTick: true, repairs: true });
  },
  slips(office, dice) {
    const owner = ownerOfTheDay(office, dice);
    if (!owner.isCalm) QUIET_DAYS.tidyUp(office, dice);
    for (let left = TRIES; left > 0 && owner.isCalm; left--) slipUp(office, owner, dice);
  },
  temptations(office, dice) {
    const usual = ownerOfTheDay(office, dice);
    const { exports } = office.week;
    for (let left = TRIES; left > 0 && exports.length > 0; left--) {
      const owner = dice.oneIn(2) ? colleagueOf(office, usual) : usual;
      const draft = owner === usual ? owner.open() : importDraft(owner, exports.length - 1);
      edit(owner, draft, dice, { decrypt: WIDENING.decrypt });
      if (choicesOf(draft).length > 0 && dice.oneIn(2))
        owner.tell(renameOutput(draft, choicesOf(draft)[0], owner));
      publish(owner, draft, dice);
    }
  },
  rethink(office, dice) {
    const usual = ownerOfTheDay(office, dice);
    const owner = dice.oneIn(5) ? colleagueOf(office, usual) : usual;
    const draft = edit(owner, owner.open(), dice, dice.oneIn(3) ? SHAPING : WIDENING);
    publish(owner, draft, dice, { isTicking: dice.oneIn(2), repairs: true });
  },
  staleSettings(office, dice) {
    const usual = ownerOfTheDay(office, dice);
    const { exports } = office.week;
    if (exports.length < 2 || dice.oneIn(3))
      tighten(dice.oneIn(2) ? colleagueOf(office, usual) : usual, dice);
    if (exports.length === 0) return;
    office.week.passAnHour();
    if (exports.at(-1).by !== usual.name && dice.oneIn(2)) return refresh(usual, dice);
    const stale = Math.max(0, exports.length - 2 - (dice.oneIn(3) ? dice.below(exports.length) : 0));
    for (const owner of [colleagueOf(office, usual), usual])
      publish(owner, importDraft(owner, stale), dice, { isTicking: dice.oneIn(6), repairs: true });
  },
  comeBack(office, dice) {
    const usual = ownerOfTheDay(office, dice);
    const isColleague = dice.oneIn(3);
    const { untickSheet } = WIDENING;
    if (!isColleague)
      publish(usual, edit(usual, usual.open(), dice, { untickSheet }), dice, {
        isTicking: true,
        repairs: true,
      });
    office.week.passAnHour();
    const owner = isColleague ? colleagueOf(office, usual) : usual;
    const draft = edit(owner, owner.open(), dice, { tickSheet: SHAPING.tickSheet });
    if (choicesOf(draft).length > 0 && dice.oneIn(3))
      owner.tell(renameOutput(draft, choicesOf(draft).at(-1), owner));
    publish(owner, draft, dice, { isTicking: dice.oneIn(4) });
  },
  overtaken(office, dice) {
    const owner = ownerOfTheDay(office, dice);
    const byColleague = () => tighten(colleagueOf(office, owner), dice);
    const meanwhile = dice.pick([
      byColleague,
      byColleague,
      () => changeMaster(owner, dice, ORDINARY),
      () => changeMaster(owner, dice, { editRow: ORDINARY.editRow }),
      () => runNewScript(office.week, dice),
      () => renameInClone(office, owner),
    ]);
    attempt(owner, dice, { meanwhile, fault: dice.oneIn(3) ? faultOf(dice) : undefined, mayTick: true });
  },
  outage(office, dice) {
    const owner = ownerOfTheDay(office, dice);
    changeMaster(owner, dice, ORDINARY);
    const fault = faultOf(dice);
    if (dice.oneIn(2)) refresh(owner, dice, { fault });
    else publish(owner, edit(owner, owner.open(), dice, TIGHTENING), dice, { fault, isTicking: true });
  },
  script({ week }, dice) {
    if (dice.oneIn(3)) runExport(week, dice);
    for (let left = TRIES; left > 0; left--) runNewScript(week, dice);
  },
};
