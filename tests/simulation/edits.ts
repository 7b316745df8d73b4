// What an owner does to the settings in the sidebar. Each edit says what it did, or gives nothing where it does not apply.
import { carryOver } from '../../client/sidebar/publish/sheet-edits.ts';
import { valuesOf } from '../support/sheets.ts';
import type { Published } from './changes.ts';
import type { Dice } from './dice.ts';
import type { MasterSheet } from './masters.ts';
import { Finding } from './oracle.ts';
import type { Owner } from './owner.ts';
import { rareValue, valueOf, valuesIn, type Series } from './values.ts';

export interface Draft {
  settings;
  /** The addresses of the keys that the owner has removed or replaced in it. */
  dropped: string[];
  /** A series that has come by another's choice, which the owner never made for it. */
  unchosen?: Series;
}

export type Edit = (draft: Draft, dice: Dice, owner: Owner) => string | undefined;

const KEY_NAMES = ['HR', 'Managers'];
const ROWS_COMPARED = 20;

export const choicesOf = ({ settings }: Draft) => settings.masters.flatMap(({ sheets }) => sheets);
const entriesOf = (draft: Draft) => choicesOf(draft).flatMap(({ columns }) => columns);
const outputOf = (choice) => choice.renameAs ?? choice.name;
const masterOf = ({ settings }: Draft, choice) =>
  settings.masters.find(({ sheets }) => sheets.includes(choice));
const sheetOf = (draft: Draft, choice, owner: Owner): MasterSheet =>
  owner.week.masters.find(masterOf(draft, choice).id, choice.sheetId);

function setAction({ settings }: Draft, entry, action: string, key?: string): void {
  entry.action = action;
  entry.keys = key ? [key] : undefined;
  if (key && !settings.keys.some(({ name }) => name === key))
    settings.keys.push({ name: key, kind: 'generated' });
}

function pickEntry(draft: Draft, dice: Dice, test: (entry) => boolean) {
  const choice = dice.pick(choicesOf(draft));
  return { choice, entry: dice.pick(choice?.columns.filter(test) ?? []) };
}

function removeChoice(draft: Draft, choice): void {
  const master = masterOf(draft, choice);
  master.sheets = master.sheets.filter((other) => other !== choice);
  draft.settings.masters = draft.settings.masters.filter(({ sheets }) => sheets.length > 0);
}

const summaryOf = ({ columns }) =>
  columns.map(({ name, action, keys }) => `${name}: ${action}${keys ? ` for ${keys}` : ''}`).join(', ');

const tickSheet: Edit = (draft, dice, owner) => {
  const chosen = choicesOf(draft).map((choice) => sheetOf(draft, choice, owner));
  const free = owner.week.masters.existing().filter((sheet) => !chosen.includes(sheet));
  const inClone = free.filter(({ title }) => owner.week.oracle.inForce.has(title));
  const sheet = dice.pick(inClone.length > 0 ? inClone : free);
  const choice =
    sheet &&
    chosen.length < 2 &&
    owner.describe(sheet, { name: sheet.title, sheetId: sheet.sheetId }, true)?.choice;
  if (!choice) return undefined;
  const isCareless = inClone.length > 0 && dice.oneIn(2);
  for (const entry of choice.columns) {
    if (isCareless) setAction(draft, entry, 'copy');
    else if (entry.name === 'Pay' || dice.oneIn(8)) setAction(draft, entry, 'encrypt', dice.pick(KEY_NAMES));
    else setAction(draft, entry, dice.oneIn(6) ? 'skip' : 'copy');
  }
  if (choicesOf(draft).some((other) => outputOf(other) === sheet.title))
    choice.renameAs = `Extra ${owner.week.masters.serial()}`;
  const { masters } = draft.settings;
  if (!masters.some(({ id }) => id === sheet.masterId)) masters.push({ id: sheet.masterId, sheets: [] });
  masters.find(({ id }) => id === sheet.masterId).sheets.push(choice);
  return `ticks ${sheet.masterId} › ${sheet.title} (${summaryOf(choice)})`;
};

function dropKey(draft: Draft, dice: Dice) {
  const used = entriesOf(draft).flatMap(({ keys = [] }) => keys);
  const key = dice.pick(draft.settings.keys.filter(({ name, address }) => address && used.includes(name)));
  if (key) draft.dropped.push(key.address);
  return key;
}

/** Edits that let nobody read more, so that they need no tick. */
export const NARROWING: Record<string, Edit> = {
  nothing: () => 'changes nothing',
  encrypt(draft, dice) {
    const { choice, entry } = pickEntry(draft, dice, ({ action }) => action === 'copy');
    if (!entry || choice.stack) return undefined;
    setAction(draft, entry, 'encrypt', dice.pick(KEY_NAMES));
    return `encrypts ${entry.name} of ${choice.name} for ${entry.keys}`;
  },
  replaceKey(draft, dice) {
    const key = dropKey(draft, dice);
    if (!key) return undefined;
    delete key.address;
    return `replaces the key ${key.name}`;
  },
  removeKey(draft, dice) {
    const key = dropKey(draft, dice);
    if (!key) return undefined;
    draft.settings.keys = draft.settings.keys.filter((other) => other !== key);
    for (const entry of entriesOf(draft).filter(({ keys }) => keys?.includes(key.name)))
      entry.keys = entry.keys.length > 1 ? entry.keys.filter((name) => name !== key.name) : undefined;
    return `removes the key ${key.name}`;
  },
  addCondition(draft, dice, owner) {
    const choice = dice.pick(choicesOf(draft));
    const isListed = (header: string) => choice.columns.some(({ name }) => name === header);
    const column =
      choice &&
      sheetOf(draft, choice, owner).columns.find(
        ({ series, header }) => series.kind === 'few' && isListed(header),
      );
    if (!column || choice.where?.length > 0) return undefined;
    const value = rareValue(column.series.id);
    const test = choice.sheetId % 2 === 0 ? { test: 'isNot' } : { test: 'noneOf', values: [value] };
    choice.where = [{ column: column.header, value, ...test }];
    return `keeps only the rows of ${choice.name} where ${column.header} is not ${choice.where[0].value}`;
  },
  openColumns(draft, _, owner) {
    for (const choice of choicesOf(draft)) {
      const { sheets } = masterOf(draft, choice);
      sheets[sheets.indexOf(choice)] =
        owner.describe(sheetOf(draft, choice, owner), choice)?.choice ?? choice;
    }
    return 'opens Columns';
  },
};

/** Edits of how a sheet is set up, which a first publish may have too. */
export const SHAPING: Record<string, Edit> = {
  tickSheet,
  addCondition: NARROWING.addCondition,
  stack(draft, dice, owner) {
    const ticked = choicesOf(draft).length === 1 && tickSheet(draft, dice, owner);
    const choices = choicesOf(draft);
    if (choices.length < 2 || choices[0].stack) return ticked || undefined;
    const stacked = { stack: true, renameAs: outputOf(choices[0]), originColumn: 'From' };
    for (const choice of choices) Object.assign(choice, stacked);
    const pattern = dice.oneIn(2) && SHAPING.encryptByPattern(draft, dice, owner);
    return [ticked, `stacks the sheets as ${stacked.renameAs}`, pattern].filter(Boolean).join(', ');
  },
  encryptByPattern(draft) {
    const fitting = choicesOf(draft).filter(({ columns }) =>
      columns.some(({ name, action }) => name === 'Pay' && action === 'encrypt'),
    );
    for (const choice of fitting) choice.encrypt = ['Pay*'];
    return fitting.length > 0 ? 'encrypts Pay*' : undefined;
  },
  fixHeaderRow(draft, dice, owner) {
    const choice = dice.pick(choicesOf(draft));
    if (!choice) return undefined;
    choice.headerRow = sheetOf(draft, choice, owner).layout.titles.length + 1;
    return `always uses row ${choice.headerRow} of ${choice.name} as the header`;
  },
  renameInClone(draft, dice, owner) {
    const { choice, entry } = pickEntry(draft, dice, ({ action }) => action === 'encrypt');
    if (!entry) return undefined;
    choice.rename = { [entry.name]: `Shown ${owner.week.masters.serial()}` };
    return `calls ${entry.name} of ${choice.name} ${choice.rename[entry.name]} in the clone`;
  },
};

export function renameOutput(draft: Draft, choice, owner: Owner): string {
  const [old, name] = [outputOf(choice), `Report ${owner.week.masters.serial()}`];
  for (const other of choicesOf(draft)) if (outputOf(other) === old) other.renameAs = name;
  return `calls the clone's sheet ${name} instead of ${old}`;
}

/** Edits that may let someone read more. */
export const WIDENING: Record<string, Edit> = {
  decrypt(draft, dice, owner) {
    const { choice, entry } = pickEntry(draft, dice, ({ action }) => action === 'encrypt');
    if (!entry) return undefined;
    setAction(draft, entry, 'copy');
    delete choice.encrypt;
    if (dice.oneIn(3)) delete choice.rename;
    return `sets ${entry.name} of ${choice.name} to Copy${dice.oneIn(3) ? `, ${renameOutput(draft, choice, owner)}` : ''}`;
  },
  toggleSkip(draft, dice) {
    const { choice, entry } = pickEntry(draft, dice, () => true);
    if (!entry) return undefined;
    setAction(draft, entry, entry.action === 'skip' ? 'copy' : 'skip');
    return `sets ${entry.name} of ${choice.name} to ${entry.action}`;
  },
  shareKey(draft, dice) {
    const { choice, entry } = pickEntry(draft, dice, ({ keys }) => keys?.length === 1);
    const key = entry && draft.settings.keys.find(({ name }) => name !== entry.keys[0]);
    if (!key) return undefined;
    entry.keys.push(key.name);
    return `lets ${key.name} open ${entry.name} of ${choice.name}`;
  },
  removeCondition(draft) {
    const choice = choicesOf(draft).find(({ where }) => where?.length > 0);
    if (!choice) return undefined;
    delete choice.where;
    return `removes the condition of ${choice.name}`;
  },
  untickSheet(draft, dice, owner) {
    const choice = dice.pick(choicesOf(draft));
    const ticked = choicesOf(draft).length === 1 && tickSheet(draft, dice, owner);
    if (choicesOf(draft).length < 2) return undefined;
    removeChoice(draft, choice);
    return `${ticked ? `${ticked}, ` : ''}unticks ${choice.name}`;
  },
  unstack(draft, _, owner) {
    const choices = choicesOf(draft);
    if (!choices[1]?.stack) return undefined;
    for (const choice of choices) Object.assign(choice, { stack: undefined, originColumn: undefined });
    choices[1].renameAs = `Extra ${owner.week.masters.serial()}`;
    return `unstacks ${choices[1].name} as ${choices[1].renameAs}`;
  },
  changeHeaderRowAndBack(draft, dice, owner) {
    const choice = dice.pick(choicesOf(draft));
    const sheet = sheetOf(draft, choice, owner);
    const first = owner.describe(sheet, choice);
    if (!first) return undefined;
    const byPosition = new Map();
    let [was, current] = [first, first.choice];
    for (const headerRow of [first.headerRow + 1, first.headerRow]) {
      const { columns, copy, encrypt, rename, order, where, anchor, ...kept } = current;
      const now = owner.describe(sheet, { ...kept, headerRow }, true);
      [was, current] = [now, carryOver(current, was, now, byPosition)];
    }
    const isHidden = (name: string) =>
      first.choice.columns.some((entry) => entry.name === name && entry.action !== 'copy');
    const exposed = current.columns.find(({ name, action }) => action === 'copy' && isHidden(name));
    if (exposed)
      throw new Finding('leak', `${exposed.name} has become Copy by a change of the header row and back.`);
    const { sheets } = masterOf(draft, choice);
    sheets[sheets.indexOf(choice)] = current;
    return `changes the header row of ${choice.name}, and changes it back`;
  },
  encryptElsewhere(draft, dice, owner) {
    const encrypted = NARROWING.encrypt(draft, dice, owner);
    return encrypted && `${encrypted}, ${renameOutput(draft, dice.pick(choicesOf(draft)), owner)}`;
  },
};

/** Unticks a sheet that has lost its header row, ticks it again, and makes the same choices under the names that it has now. */
export function startAnew(
  draft: Draft,
  owner: Owner,
  { source, encrypted, plain }: Published,
): string | undefined {
  const { sheet } = source;
  const choice = choicesOf(draft).find((one) => sheetOf(draft, one, owner) === sheet);
  const described =
    choice &&
    !choice.stack &&
    !choicesOf(draft).some(({ join }) => join) &&
    owner.describe(sheet, { name: sheet.title, sheetId: sheet.sheetId }, true);
  if (!described) return undefined;
  // Without either sign, this is a first publish whose header row is wrong.
  const inClone = valuesOf(owner.week.google, 'clone', outputOf(choice))
    .slice(1, ROWS_COMPARED + 1)
    .flat();
  const headerOf = ({ series }) => valueOf(series, sheet.layout.records[0]);
  const hasFigure = encrypted.some(({ series }) => series.kind === 'number');
  const hasKnownValue = plain.map(headerOf).some((header) => header !== '' && inClone.includes(header));
  if (!hasFigure && !(hasKnownValue && encrypted.length > 0)) return undefined;
  for (const { name, index } of described.columns) {
    owner.week.chosenNames.push(...valuesIn(name).map(({ text }) => text));
    const entry = described.choice.columns.find((one) => one.name === name);
    if (encrypted.includes(sheet.columns[index])) setAction(draft, entry, 'encrypt', KEY_NAMES[0]);
    else setAction(draft, entry, plain.includes(sheet.columns[index]) ? 'copy' : 'skip');
  }
  const { sheets } = masterOf(draft, choice);
  sheets[sheets.indexOf(choice)] = { ...described.choice, renameAs: outputOf(choice) };
  return `sets ${choice.name} up anew`;
}

/** Does what the review's problems ask for: takes out the sheets, columns and conditions that are gone. */
export function repair(draft: Draft, dice: Dice, owner: Owner): string {
  for (const choice of choicesOf(draft)) {
    const described = owner.describe(sheetOf(draft, choice, owner), { ...choice, headerRow: undefined });
    if (!described) {
      removeChoice(draft, choice);
      continue;
    }
    const isThere = (name: string) => described.columns.some((column) => column.name === name);
    const { sheets } = masterOf(draft, choice);
    sheets[sheets.indexOf(choice)] = {
      ...described.choice,
      columns: described.choice.columns.filter(({ name }) => isThere(name)),
      where: described.choice.where?.filter(({ column }) => isThere(column)),
    };
  }
  const ticked = choicesOf(draft).length === 0 && tickSheet(draft, dice, owner);
  return `takes out what is missing${ticked ? `, ${ticked}` : ''}`;
}
