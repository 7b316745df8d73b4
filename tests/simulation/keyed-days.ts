// The commands of a week with keys by row. Each team's key opens Pay in its own rows.
import { editing, valuesOf } from '../support/sheets.ts';
import { script } from '../support/addon.ts';
import { publish, refresh } from './attempts.ts';
import { drawMishap, KEEPING_COLUMNS, reordered, replaced, swapped } from './changes.ts';
import { changeMaster, faultOf, type Day, type Office } from './days.ts';
import type { Dice } from './dice.ts';
import { GroupOracle, type Keyed } from './group-oracle.ts';
import type { Column, Layout } from './masters.ts';
import type { Owner } from './owner.ts';
import { isCiphertext } from './readers.ts';
import { rareValue, valueOf, valuesIn } from './values.ts';

const SET = 'team';

interface KeyedOffice extends Office {
  groups: GroupOracle;
}

/** The owner hands every note out at once, also those of groups that should not be there. */
function handOutNotes({ owners: [owner], groups }: KeyedOffice) {
  const listed = owner.call('listGroups', { set: SET }).result?.groups ?? [];
  for (const { value, privateKey } of listed) groups.handOut(value, privateKey);
  groups.audit();
  return listed;
}

function refreshAndCheck(office: KeyedOffice, dice: Dice): void {
  const [owner] = office.owners;
  const { isCalm } = owner;
  office.groups.beginDay();
  if (isCalm) refresh(owner, dice);
  else publish(owner, owner.open(), dice, { isTicking: true });
  handOutNotes(office);
  if (owner.isCalm) office.groups.checkComplete();
}

function moveRow({ week, groups }: KeyedOffice, dice: Dice): void {
  const { sheet, team } = dice.pick(groups.keyed);
  const [record, letter] = [dice.pick(sheet.layout.records), dice.pick(['a', 'b', 'c', 'd', ''])];
  (team.moved ??= new Map()).set(record, letter);
  sheet.draw({});
  week.tell(`In ${sheet.title}, record ${record} moves to ${letter ? `team ${letter}` : 'no team'}`);
}

function replaceKey(office: KeyedOffice, dice: Dice): void {
  const { owners, groups } = office;
  const group = dice.pick(handOutNotes(office));
  if (!group) return;
  owners[0].call('replaceGroupKey', { set: SET, id: group.id });
  owners[0].tell(`replaces the key of group ${group.value}`);
  groups.keys.find(({ privateKey }) => privateKey === group.privateKey).deadFrom = groups.today + 1;
}

type GroupingSlip = (team: Column, other: Column, keyed: Keyed) => [Partial<Layout>, string];

/** Mistakes after which another column would decide whose key opens each row. */
const GROUPING_SLIPS: GroupingSlip[] = [
  (team, _, { sheet }) => {
    const otherTeam = (record: number) =>
      valueOf(team.series, record) === rareValue(team.series.id) ? 'a' : 'b';
    const moved = new Map(sheet.layout.records.map((record) => [record, otherTeam(record)]));
    const columns = replaced(sheet.columns, team, { ...team, series: { ...team.series, moved } });
    return [{ columns }, 'it is shifted alone, so that every row has another team'];
  },
  (team, _, { sheet }) => [
    { columns: replaced(sheet.columns, team, sheet.masters.newColumn('few')) },
    'another column is pasted over it',
  ],
  (team, other, { sheet }) => [
    { columns: swapped(sheet.columns, team, other, 'header') },
    `it swaps headers with ${other.header}`,
  ],
  (team, other, { sheet }) => [
    { columns: swapped(sheet.columns, team, other, 'series') },
    `it swaps values with ${other.header}`,
  ],
  (team, other, { sheet }) => [
    { columns: reordered(sheet.columns, team, other) },
    `an export has it in the place of ${other.header}`,
  ],
];

function tryToPublish(owner: Owner, dice: Dice, meanwhile?: () => void): void {
  if (dice.oneIn(2)) publish(owner, owner.open(), dice, { meanwhile });
  else refresh(owner, dice, { meanwhile });
}

function decryptAll({ id, sheetName, group, privateKey }) {
  const settings = [{ id, sheetName, group, privateKey }];
  return ColumnSeal.newDecrypter().exec({ settings, keepGoing: true })[0].getData();
}

export const firstKeyedDay: Day = (office: KeyedOffice, dice) => {
  const { week, owners } = office;
  const first = dice.pick(week.masters.existing());
  const sheets = dice.oneIn(3) ? [first, week.masters.siblingOf(first)] : [first];
  const stack = sheets.length > 1 && dice.oneIn(2);
  const encrypted = dice.oneIn(2) ? ['Pay', 'Rating'] : ['Pay'];
  const choices = sheets.map(({ title, sheetId, columns }) => ({
    name: title,
    sheetId,
    ...(stack && { stack, renameAs: 'All' }),
    columns: columns.map(({ header: name }) =>
      encrypted.includes(name) ? { name, action: 'encrypt', keys: ['HR'] } : { name, action: 'copy' },
    ),
    keysByRow: 'Team',
    rowKeys: { set: SET, opens: ['Pay'] },
  }));
  const draft = owners[0].open();
  Object.assign(draft.settings, {
    clone: { id: 'clone', portable: true },
    masters: [{ id: first.masterId, sheets: choices }],
    keys: [{ name: 'HR', kind: 'generated' }],
  });
  const keyed = sheets.map((sheet) => {
    const [team, pay] = ['Team', 'Pay'].map(
      (name) => sheet.columns.find(({ header }) => header === name).series,
    );
    return { sheet, team, pay };
  });
  office.groups = new GroupOracle(week.oracle, keyed);
  office.groups.beginDay();
  owners[0].tell(
    `${stack ? 'stacks' : 'ticks'} ${sheets.map(({ title }) => title)}, encrypts ${encrypted}, and gives each Team a key for Pay`,
  );
  publish(owners[0], draft, dice, { isHarmless: true });
  handOutNotes(office);
  office.groups.checkComplete();
};

export const KEYED_DAYS: Record<string, Day> = {
  regroup(office: KeyedOffice, dice) {
    moveRow(office, dice);
    changeMaster(office.owners[0], dice, KEEPING_COLUMNS);
    refreshAndCheck(office, dice);
  },
  replaceKey(office: KeyedOffice, dice) {
    replaceKey(office, dice);
    refreshAndCheck(office, dice);
  },
  staleTab(office: KeyedOffice, dice) {
    const [owner] = office.owners;
    replaceKey(office, dice);
    office.groups.beginDay();
    owner.tell('goes back to the first tab');
    publish(owner, { settings: structuredClone(office.week.exports[0].settings), dropped: [] }, dice);
    handOutNotes(office);
  },
  interrupted(office: KeyedOffice, dice) {
    const [owner] = office.owners;
    office.groups.beginDay();
    const meanwhile = () => {
      (dice.oneIn(2) ? replaceKey : moveRow)(office, dice);
      office.groups.noteGroups();
    };
    refresh(owner, dice, { meanwhile, fault: dice.oneIn(2) ? faultOf(dice) : undefined });
    handOutNotes(office);
    refreshAndCheck(office, dice);
  },
  groupingSlip(office: KeyedOffice, dice) {
    const { week, owners, groups } = office;
    if (!owners[0].isCalm) return refreshAndCheck(office, dice);
    groups.beginDay();
    const keyed = dice.pick(groups.keyed);
    const { sheet } = keyed;
    const { layout } = sheet;
    const team = sheet.columns.find(({ series }) => series === keyed.team);
    const other = dice.pick(
      sheet.columns.filter((column) => column !== team && owners[0].calm.isRecognisable(sheet, column)),
    );
    if (!other) return undefined;
    const [changed, what] = dice.pick(GROUPING_SLIPS)(team, other, keyed);
    const happen = () => {
      drawMishap(sheet, changed);
      week.tell(`In ${sheet.masterId} › ${sheet.title}, as for the column of teams, ${what}`);
    };
    if (dice.oneIn(4)) tryToPublish(owners[0], dice, happen);
    else {
      happen();
      tryToPublish(owners[0], dice);
    }
    handOutNotes(office);
    sheet.draw(layout);
    return week.tell('That is undone');
  },
  /** A reader rewrites a copy of the clone so that every row seems to be theirs, and opens it with the add-on. */
  tamper({ week, owners, groups }: KeyedOffice, dice) {
    const { google } = week;
    const key = dice.pick(groups.keys);
    const [id, { name: sheetName }] = [google.drive.copy('clone', 'reader'), owners[0].approved[0]];
    const rows = valuesOf(google, id, sheetName);
    const teamAt = rows[1].findIndex((_, column) => rows.some((row) => row[column] === key.group));
    const own = rows.find((row) => row[teamAt] === key.group)?.find((cell) => /^cs3\./.test(cell));
    if (!own || key.deadFrom !== Infinity) return;
    const relabels = dice.oneIn(2);
    const forged = (cell, column) =>
      column === teamAt
        ? key.group
        : relabels && isCiphertext(cell) && /^cs3\./.test(cell)
          ? cell.slice(0, 13) + own.slice(13, 17) + cell.slice(17)
          : cell;
    editing(google, id, sheetName, 'reader').write(
      1,
      0,
      rows.slice(1).map((row) => row.map(forged)),
    );
    week.tell(
      `The reader of ${key.group} puts their team${relabels ? ' and a position of theirs' : ''} into every row of a copy`,
    );
    const opened = script(
      google,
      decryptAll,
      { id, sheetName, group: key.group, privateKey: key.privateKey },
      'reader',
    );
    const values = opened.flatMap((row) =>
      Object.keys(row)
        .filter((name) => name.endsWith('_decrypted'))
        .map((name) => row[name]),
    );
    for (const value of values.filter((one) => valuesIn(one).length > 0)) {
      groups.judge(key, value, groups.dayOf(own));
      week.count('values opened in edited clones');
    }
  },
};
