// Plays trials on the built add-on, through its documented calls alone.
import { script, Sidebar, world } from '../support/addon.ts';
import { cellsOf, columnOf, editing, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { restore, snapshotOf } from '../support/snapshot.ts';
import { isEncrypted, isPlain, OPT_OUT, OPTED_OUT, type Setup } from './setups.ts';
import { indexOf, type Sheet } from './sheet.ts';
import type { Trial } from './trials.ts';

export interface Outcome {
  /** Absent if the refresh went through. */
  stop?: { code: string; message: string };
  /** The first publish, of a table with nothing wrong in it, needed these ticks. */
  firstTicks: string[];
}

const TAB = 'Data';
const HOUR = 3_600_000;
const LEAN = { history: false, trace: false };

/** The header and the rows, as `spreadsheet` takes them. */
function cellsFor({ columns, rows, formats }: Sheet) {
  const cellOf = (value, format) => {
    const [, type, pattern] = /^(\w+):(.*)/.exec(format) ?? [];
    return type && value !== '' ? { value, numberFormat: { type, pattern } } : value;
  };
  return [
    columns.map(({ header }) => header),
    ...rows.map((row, down) =>
      row.map((value, across) => cellOf(value, formats?.[down][across] ?? columns[across].format)),
    ),
  ];
}

/** A script names columns by their headers, so its author keeps it up with renamed and deleted ones. */
function settingsOf({ readers, hasCondition, keysByRow, route }: Setup, sheet: Sheet) {
  const headerOf = (name) => sheet.columns[indexOf(sheet, name)].header;
  const headersWhere = (test) =>
    sheet.columns.filter(({ name }) => test(readers[name])).map(({ header }) => header);
  const choiceOf = ({ name }) =>
    isEncrypted(readers[name])
      ? { name, action: 'encrypt', keys: readers[name] }
      : { name, action: isPlain(readers[name]) ? 'copy' : 'skip' };
  const choice = {
    name: TAB,
    ...(route === 'script'
      ? { copy: headersWhere(isPlain), encrypt: headersWhere(isEncrypted) }
      : { columns: sheet.columns.map(choiceOf) }),
    ...(hasCondition && { where: [{ column: headerOf(OPT_OUT), test: 'isNot', value: OPTED_OUT }] }),
    ...(keysByRow && { keysByRow: headerOf(keysByRow) }),
  };
  const keys = [...new Set(Object.values(readers).filter(isEncrypted).flat())].map((name) => ({
    name,
    kind: 'generated',
  }));
  return {
    clone: { id: 'clone', portable: true },
    masters: [{ id: 'master', sheets: [choice] }],
    ...(route === 'sidebar' && { keys }),
  };
}

/** Each key name and each group has the same key at every run. */
const SCRIPT = `({ settings, keyNames }) => {
  settings.masters[0].sheets[0].generatePrivateKey = (master, sheet, column, group) =>
    Utilities.computeDigest(Utilities.DigestAlgorithm.SHA_256, group === undefined ? keyNames[column] : 'group ' + group)
      .map((byte) => (byte & 255).toString(16).padStart(2, '0'))
      .join('');
  ColumnSeal.newCrypter({ settings }).exec();
}`;

function runScript(google, setup: Setup, sheet: Sheet, accepted: string[]): void {
  const keyNames = Object.fromEntries(
    sheet.columns.map(({ name, header }) => [header, setup.readers[name]?.[0]]),
  );
  script(google, SCRIPT, { settings: { ...settingsOf(setup, sheet), accepted }, keyNames });
}

/** The owner accepts whatever is asked at the first publish. */
function publish(setup: Setup) {
  const { google, owner } = world([spreadsheet('master', { [TAB]: cellsFor(setup.sheet) })], LEAN);
  let [firstTicks, accepted] = [[], []];
  if (setup.route === 'sidebar') {
    const settings = settingsOf(setup, setup.sheet);
    const asked = owner.call('review', { settings }).changes.filter(({ needsTick }) => needsTick);
    owner.publish(settings, { tick: asked.map(({ kind }) => kind) });
    firstTicks = asked.map(({ message }) => message);
  } else {
    const stop = stopOf(() => runScript(google, setup, setup.sheet, []));
    if (stop) {
      accepted = [...stop.message.matchAll(/"([^"]+)" to settings\.accepted/g)].map(([, id]) => id);
      runScript(google, setup, setup.sheet, accepted);
      firstTicks = [stop.message];
    }
  }
  return { setup, snapshot: snapshotOf(google), clone: contentOfClone(google), accepted, firstTicks };
}

const contentOfClone = (google) => JSON.stringify([titlesOf(google, 'clone'), cellsOf(google, 'clone', TAB)]);

/** A crash is no stop. */
function stopOf(action: () => void): Outcome['stop'] {
  try {
    return void action();
  } catch (error) {
    if (!error.code || error.code === 'unexpected') throw error;
    return { code: error.code, message: error.message };
  }
}

function rewriteMaster(google, sheet: Sheet): void {
  const master = editing(google, 'master', TAB);
  for (const step of sheet.steps) {
    if ('insert' in step) master.insertColumn(step.insert);
    else if ('remove' in step) master.deleteColumn(step.remove);
    else master.moveColumn(step.move, step.to > step.move ? step.to + 1 : step.to);
  }
  const { sheetId } = master;
  const { rowData } = spreadsheet('', { [TAB]: cellsFor(sheet) }).sheets[0].data[0];
  const rows = rowData.map(({ values }) => ({
    values: values.map(({ userEnteredValue, userEnteredFormat }) => ({
      userEnteredValue,
      userEnteredFormat,
    })),
  }));
  master.send(
    {
      updateSheetProperties: {
        properties: { sheetId, gridProperties: { rowCount: rows.length + 5 } },
        fields: 'gridProperties.rowCount',
      },
    },
    { updateCells: { range: { sheetId }, rows, fields: 'userEnteredValue,userEnteredFormat.numberFormat' } },
  );
}

/** Without this, an engine that published nothing would let all ordinary work through. */
function checkPublished(google, { readers }: Setup, sheet: Sheet): void {
  const clone = valuesOf(google, 'clone', TAB);
  const kept = sheet.rows.filter((row) => row[indexOf(sheet, OPT_OUT)] !== OPTED_OUT);
  sheet.columns.forEach(({ name, header }, index) => {
    if (!isPlain(readers[name])) return;
    const values = columnOf(clone, clone[0].includes(header) ? header : name);
    if (JSON.stringify(values) !== JSON.stringify(kept.map((row) => row[index])))
      throw new Error(`The refresh went through, and the clone's "${header}" is not the master's.`);
  });
}

let published: ReturnType<typeof publish> | undefined;

/** Starts from the setup's first publish, changes the master, and refreshes. Throws if a stop has changed the clone. */
export function play({ setup, after, harm }: Trial): Outcome {
  if (published?.setup !== setup) published = publish(setup);
  const { snapshot, clone, accepted, firstTicks } = published;
  const google = restore(snapshot, LEAN);
  google.clock.advance(HOUR);
  rewriteMaster(google, after);
  const stop = stopOf(() =>
    setup.route === 'sidebar' ? new Sidebar(google).refresh() : runScript(google, setup, after, accepted),
  );
  if (stop && contentOfClone(google) !== clone)
    throw new Error(`The clone has changed, in spite of this stop: ${stop.message}`);
  if (!stop && !harm) checkPublished(google, setup, after);
  return { stop, firstTicks };
}
