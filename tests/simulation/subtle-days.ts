// The commands of a week with subtle slips. Each leaves only one kind of trace, so that only one rule can notice it.
import { publish, refresh } from './attempts.ts';
import {
  drawMishap,
  KEEPING_COLUMNS,
  reordered,
  replaced,
  retype,
  SLIPS,
  swapped,
  type Slip,
} from './changes.ts';
import { changeMaster, importDraft, publishedOf, slipUp, type Day } from './days.ts';
import { NARROWING, WIDENING } from './edits.ts';
import type { Column } from './masters.ts';
import type { Kind } from './values.ts';

const COLUMNS: [string, Kind, string][] = [
  ['Id', 'text', 'copy'],
  ['Name', 'text', 'copy'],
  ['Team', 'few', 'copy'],
  ['Advice', 'text', 'encrypt'],
  ['Reference', 'text', 'encrypt'],
  ['Desk', 'late', 'copy'],
  ['Appraisal', 'late', 'encrypt'],
  ['Memo', 'text', 'skip'],
];
/** A figure as a header gives a deleted header row away at once, so only some weeks have this. */
const PAY: (typeof COLUMNS)[0] = ['Pay', 'number', 'encrypt'];

const ofKind = (kind: Kind, columns: Column[]) => columns.filter(({ series }) => series.kind === kind);

const SUBTLE_SLIPS: Record<string, Slip> = {
  deleteHeaderRow: SLIPS.deleteHeaderRow,
  sortOverHeader: {
    canBeTicked: true,
    make(sheet) {
      const newcomer = sheet.masters.serial();
      for (const { series } of ofKind('few', sheet.columns)) (series.moved ??= new Map()).set(newcomer, 'c');
      drawMishap(sheet, { hasHeader: false, records: [newcomer, ...sheet.layout.records.toReversed()] });
      return 'an export with no header row is pasted, with a new person from a new team first and the others in reverse';
    },
  },
  reorderLateColumns: {
    isMidway: true,
    make(sheet, dice, { encrypted, plain }) {
      const [hidden, shown] = [encrypted, plain].map((columns) => dice.pick(ofKind('late', columns)));
      if (!hidden || !shown) return undefined;
      drawMishap(sheet, { columns: reordered(sheet.columns, hidden, shown) });
      return `${hidden.header} and ${shown.header}, which start with blanks, change places`;
    },
  },
  lengthenValue: {
    isMidway: true,
    make(sheet, dice, { encrypted }) {
      const hidden = dice.pick(ofKind('text', encrypted));
      if (!hidden) return undefined;
      retype([hidden], [sheet.layout.records.at(-5)]);
      drawMishap(sheet, {});
      return `a value of ${hidden.header} far down is rewritten`;
    },
  },
  swapCondition: {
    make(sheet, dice, { source, steady }) {
      const tested = sheet.columns.find(({ series }) => source.conditions.includes(series.id));
      const other = dice.pick(steady);
      if (!tested || !other) return undefined;
      drawMishap(sheet, { columns: swapped(sheet.columns, tested, other, 'series') });
      return `${tested.header}, which chooses the rows, swaps its values with ${other.header}`;
    },
  },
  shortExport: {
    isMidway: false,
    make(sheet, dice, { recognisable, steady }) {
      const [hidden, shown] = [dice.pick(recognisable), dice.pick(steady)];
      if (!hidden || !shown) return undefined;
      // A value that is new matches nothing, and only the marker on its column says what it is.
      const isEdited = sheet.isMarked && dice.oneIn(2);
      if (isEdited) retype([hidden], sheet.layout.records.slice(-1));
      drawMishap(sheet, { columns: reordered(sheet.columns, hidden, shown), lastRowAs: sheet.columns });
      return `${isEdited ? 'the last row is edited, and ' : ''}an export that is one row short is pasted, in which ${hidden.header} and ${shown.header} have changed places`;
    },
  },
  pasteTooLow: {
    isMidway: false,
    make(sheet, dice, { recognisable, plain }) {
      const [hidden, shown] = [dice.pick(recognisable), dice.pick(plain)];
      if (!hidden || !shown) return undefined;
      const pasted = { ...shown, series: hidden.series, isLowered: true };
      drawMishap(sheet, { columns: replaced(sheet.columns, shown, pasted) });
      return `the values of ${hidden.header} are pasted under ${shown.header}, one row too low`;
    },
  },
  tableWithOtherHeader: {
    isMidway: false,
    make(sheet, dice, { encrypted, plain }) {
      const [hidden, shown] = [dice.pick(ofKind('number', encrypted)), dice.pick(plain)];
      if (!hidden || !shown) return undefined;
      drawMishap(sheet, { lower: { ...hidden, header: 'Wage', index: sheet.columns.indexOf(shown) } });
      return `a second table lower down has ${hidden.header} under ${shown.header}, and calls it Wage`;
    },
  },
  copySkipped: {
    isMidway: false,
    make(sheet, dice, { skipped, plain }) {
      const [hidden, shown] = [dice.pick(ofKind('text', skipped)), dice.pick(plain)];
      if (!hidden || !shown) return undefined;
      drawMishap(sheet, { columns: replaced(sheet.columns, shown, { ...shown, series: hidden.series }) });
      return `the values of the skipped ${hidden.header} are copied under ${shown.header}`;
    },
  },
};

export const firstSubtleDay: Day = ({ week, owners: [owner] }, dice) => {
  const sheet = dice.pick(week.masters.existing());
  const wanted = dice.oneIn(2) ? [...COLUMNS, PAY] : COLUMNS;
  sheet.draw({ columns: wanted.map(([name, kind]) => week.masters.newColumn(kind, name)) });
  const columns = wanted.map(([name, , action]) => ({
    name,
    action,
    keys: action === 'encrypt' ? ['HR'] : undefined,
  }));
  const draft = owner.open();
  Object.assign(draft.settings, {
    masters: [{ id: sheet.masterId, sheets: [{ name: sheet.title, sheetId: sheet.sheetId, columns }] }],
    keys: [{ name: 'HR', kind: 'generated' }],
  });
  owner.tell(`ticks ${sheet.masterId} › ${sheet.title}`);
  if (dice.oneIn(2)) owner.tell(NARROWING.addCondition(draft, dice, owner));
  publish(owner, draft, dice, { isHarmless: true });
};

const slip: Day = (office, dice) => {
  const [owner] = office.owners;
  if (owner.isCalm) slipUp(office, owner, dice, SUBTLE_SLIPS);
  else publish(owner, owner.open(), dice, { isTicking: true, repairs: true });
};

export const SUBTLE_DAYS: Record<string, Day> = {
  slip,
  anotherSlip: slip,
  ordinaryWork({ owners: [owner] }, dice) {
    changeMaster(owner, dice, KEEPING_COLUMNS);
    refresh(owner, dice);
  },
  /** The colleague has no memory of the owner's last run. */
  swapThenHandOver({ week, owners: [owner, colleague] }, dice) {
    if (!owner.isCalm) return;
    const { source, encrypted, steady } = publishedOf(owner, dice);
    const { sheet } = source;
    const { layout } = sheet;
    const [hidden, shown] = [dice.pick(encrypted), dice.pick(steady)];
    if (!hidden || !shown) return;
    drawMishap(sheet, { columns: swapped(sheet.columns, hidden, shown, 'series') });
    week.tell(
      `In ${sheet.masterId} › ${sheet.title}, ${hidden.header} and ${shown.header} swap their values`,
    );
    publish(colleague, importDraft(colleague, week.exports.length - 1), dice);
    sheet.draw(layout);
    week.tell('That is undone');
  },
  /** The sidebar carries choices over by position, so the pasted column gets the keys of the one that it replaced. */
  pasteThenChangeHeaderRow({ week, owners: [owner] }, dice) {
    if (!owner.isCalm) return;
    const { source, encrypted } = publishedOf(owner, dice);
    const { sheet } = source;
    const { layout } = sheet;
    const [old, pasted] = [dice.pick(encrypted), week.masters.newColumn('text')];
    if (!old) return;
    drawMishap(sheet, { columns: replaced(sheet.columns, old, pasted) });
    week.tell(`In ${sheet.masterId} › ${sheet.title}, ${pasted.header} is pasted over ${old.header}`);
    const draft = { ...owner.open(), unchosen: pasted.series };
    owner.tell(WIDENING.changeHeaderRowAndBack(draft, dice, owner) ?? 'changes nothing');
    publish(owner, draft, dice);
    sheet.draw(layout);
    week.tell('That is undone');
  },
};
