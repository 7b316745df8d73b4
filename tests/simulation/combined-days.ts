// The commands of weeks whose clone combines two sheets: by a join, or as monthly tabs that a pattern stacks.
import { addReaders, addressesIn, EVERYONE, type SourceApproval } from './approvals.ts';
import { publish, refresh } from './attempts.ts';
import { LASTING, ORDINARY, SLIPS, type Change } from './changes.ts';
import { attempt, changeMaster, RISKY_DAYS, type Day } from './days.ts';
import { MasterSheet } from './masters.ts';
import type { Owner } from './owner.ts';

function draftFor(owner: Owner, masterId: string, sheets: object[]) {
  const draft = owner.open();
  draft.settings.masters = [{ id: masterId, sheets }];
  // The first review spells the patterns out, as the sidebar does when a sheet is ticked.
  draft.settings = owner.call('review', { settings: draft.settings }).result.settings;
  return draft;
}

export const firstJoinDay: Day = ({ week, owners: [owner] }, dice) => {
  const people = dice.pick(week.masters.existing());
  const pay = week.masters.siblingOf(people);
  pay.draw({ columns: pay.columns.with(0, people.columns[0]), records: pay.layout.records.toReversed() });
  owner.tell(`joins Notes and an encrypted Pay of ${pay.title} to ${people.title}`);
  const join = { to: people.title, on: 'Id', matches: 'Id' };
  const draft = draftFor(owner, people.masterId, [
    { name: people.title, copy: ['Id', 'Name', 'Team'], encrypt: dice.oneIn(2) ? ['Rating'] : [] },
    { name: pay.title, copy: ['Notes'], encrypt: ['Pay'], join, lastFor: dice.oneIn(2) ? 'Id' : undefined },
    ...(dice.oneIn(2)
      ? [{ name: people.title, renameAs: 'Again', copy: ['Id', 'Team'], encrypt: ['Rating'] }]
      : []),
  ]);
  publish(owner, draft, dice, { isHarmless: true });
};

const { sort, addColumn, moveColumn, renameSheet } = ORDINARY;
const { pasteOverColumn, pasteReordered, pasteWider, takeOverHeader, recreateColumn } = LASTING;

export const JOIN_DAYS: Record<string, Day> = {
  ordinaryWork({ owners: [owner] }, dice) {
    changeMaster(owner, dice, { sort, addColumn, moveColumn, renameSheet });
    refresh(owner, dice);
  },
  mishap({ owners: [owner] }, dice) {
    const happen = () => {
      changeMaster(owner, dice, {
        pasteOverColumn,
        pasteReordered,
        pasteWider,
        takeOverHeader,
        recreateColumn,
      });
      // The two sheets share their ids, and an export may have changed them.
      for (const sheet of owner.week.masters.existing()) sheet.draw({});
    };
    const isMidway = dice.oneIn(4);
    if (!isMidway) happen();
    attempt(owner, dice, { meanwhile: isMidway ? happen : undefined });
  },
  slips(office, dice) {
    if (office.owners[0].isCalm) RISKY_DAYS.slips(office, dice);
  },
};

const COPIED = ['Id', 'Name'];

export const firstTabsDay: Day = ({ week, owners: [owner] }, dice) => {
  const first = dice.pick(week.masters.existing());
  first.rename('Month 1');
  owner.tell(`stacks the tabs Month* of ${first.masterId}, copies ${COPIED} and encrypts Pay`);
  const choice = { name: 'Month*', renameAs: 'All', stack: true, copy: COPIED, encrypt: ['Pay'] };
  publish(owner, draftFor(owner, first.masterId, [choice]), dice, { isHarmless: true });
};

/** The pattern approves the reviewed columns of each new tab, by their headers. */
function addTab(owner: Owner): { sheet: MasterSheet; source: SourceApproval } {
  const { masters } = owner.week;
  const [{ sources }] = owner.approved;
  const sheetId = masters.serial();
  const sheet = new MasterSheet(masters, sources[0].sheet.masterId, sheetId, `Month ${sheetId}`, 7);
  masters.sheets.push(sheet);
  sheet.send({ addSheet: { properties: { sheetId, title: sheet.title } } });
  sheet.draw({});
  const source: SourceApproval = { sheet, readers: new Map(), conditions: [], payReaders: new Set() };
  for (const { header, series } of sheet.columns) {
    if (COPIED.includes(header)) addReaders(source, series, [EVERYONE]);
    if (header === 'Pay') addReaders(source, series, addressesIn(owner.approved));
  }
  sources.push(source);
  return { sheet, source };
}

const { deleteHeaderRow, secondTable, copyValues, repeatHeader } = SLIPS;
const NEW_TAB_SHAPES: Record<string, Change> = { sort, addColumn, moveColumn };

export const TABS_DAYS: Record<string, Day> = {
  newTab({ week, owners: [owner] }, dice) {
    const { sheet } = addTab(owner);
    week.tell(
      `The tab ${sheet.title} arrives, in which ${dice.firstOf(NEW_TAB_SHAPES, (change) => change(sheet, dice))}`,
    );
    owner.calm?.noteRun();
    refresh(owner, dice);
  },
  faultyTab({ week, owners: [owner] }, dice) {
    const { sheet, source } = addTab(owner);
    const plain = sheet.columns.filter(({ header }) => COPIED.includes(header));
    const encrypted = sheet.columns.filter(({ header }) => header === 'Pay');
    const slip = dice.pick([deleteHeaderRow, secondTable, copyValues, repeatHeader]);
    week.tell(
      `The tab ${sheet.title} arrives, in which ${slip.make(sheet, dice, { source, plain, encrypted, recognisable: [] })}`,
    );
    const { calm } = owner;
    owner.calm = undefined;
    refresh(owner, dice);
    sheet.exists = false;
    sheet.send({ deleteSheet: { sheetId: sheet.sheetId } });
    owner.approved[0].sources.pop();
    owner.calm = calm;
    week.tell('It is deleted');
  },
  oldTabRenamed({ week, owners: [owner] }, dice) {
    const old = week.masters.siblingOf(owner.approved[0].sources[0].sheet);
    old.rename(`Month plans ${week.masters.serial()}`);
    week.tell(`A tab that was there at the review is renamed ${old.title}`);
    refresh(owner, dice);
  },
};
