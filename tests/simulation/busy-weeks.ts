// A week in which a master of made-up staff changes and is published again and again, while readers work in the clone.
import { expect } from 'vitest';
import { keptIn, nameAt } from '../jobs/clones.ts';
import { Chance } from '../slips/chance.ts';
import { settingsFor, world } from '../support/addon.ts';
import { columnOf, editing, sheetOf, spreadsheet, titlesOf, valuesOf } from '../support/sheets.ts';
import { BusyReaders } from './busy-readers.ts';

const HEADERS = ['No.', 'Id', 'Name', 'Team', 'Town', 'Pay', 'Phone'];
const TOWNS = ['Aberdeen', 'Bradford', 'Coventry', 'Dunstable'];
const PUBLISHES = 5;
/** What readers do once the commit is past is for the next publish to find, so then they only add entries and sort. */
const AFTER_THE_COMMIT = ['comment', 'note', 'sort'];

/** Plays one week, throws at the first broken rule, and gives how often readers did what. */
export function playBusyWeek(seed: number): Record<string, number> {
  const chance = new Chance(seed, 'busy readers');
  let hired = 0;
  // Some people share a name.
  const hire = () => [
    0,
    `E${100 + hired}`,
    nameAt(hired++ % 110),
    `Team ${chance.between(1, 6)}`,
    chance.pick(TOWNS),
    900_000 + 37 * hired,
    `07700 ${900_000 + ((hired * 7919) % 99_991)}`,
  ];
  let staff = Array.from({ length: chance.between(100, 140) }, hire);
  const away: typeof staff = [];
  const rows = () => staff.map((row, index) => row.with(0, index + 1));
  const master = spreadsheet('master', { S: { rows: [HEADERS, ...rows()], rowCount: 200 } });
  const { google, owner } = world([master], { history: false });
  const secret = chance.oneIn(3) ? ['Name', 'Pay'] : ['Pay'];
  let { settings } = owner.publish(
    settingsFor({ name: 'S', copy: HEADERS.filter((header) => !secret.includes(header)), encrypt: secret }),
  );
  const readers = new BusyReaders(google, chance, () => [owner.keys.Pay]);
  const anywhere = () => chance.between(0, staff.length - 1);
  const edits = [
    () => staff.splice(anywhere(), 0, hire()),
    () => away.length > 0 && staff.splice(anywhere(), 0, ...away.splice(0, 1)),
    () => {
      const ids = readers.entries.map(({ id }) => id);
      const leaver = chance.pick(staff.filter((row) => ids.includes(String(row[1])))) ?? staff[0];
      away.push(...staff.splice(staff.indexOf(leaver), 1));
    },
    () => (staff = chance.shuffled(staff)),
    () => (staff[anywhere()][3] = `Team ${chance.between(1, 6)}`),
  ];
  let town = 'copy';

  function publish(): void {
    if (town !== 'copy' || !chance.oneIn(3)) return void owner.call('refresh');
    town = chance.pick(['encrypt', 'skip']);
    settings = structuredClone(settings);
    for (const column of settings.masters[0].sheets[0].columns)
      if (['Town', 'Phone'].includes(column.name)) column.action = town;
    owner.begin(settings);
  }

  /** `late` are the sheets that readers added during the publish. It may have looked before they did. */
  function checkClone(late: string[]): void {
    const shown = valuesOf(google, 'clone', 'S');
    const ids = columnOf(shown, 'Id');
    expect(ids.toSorted()).toEqual(staff.map((row) => row[1]).toSorted());
    const cells = sheetOf(google, 'clone', 'S').data[0].rowData.slice(1);
    const found = cells.flatMap(({ values = [] }, row) =>
      values
        .flatMap(({ note, userEnteredValue }) => [note, userEnteredValue?.stringValue])
        .flatMap((text) => (/^(comment|note) /.test(text ?? '') ? `${text} on ${ids[row]}` : [])),
    );
    const staying = readers.entries.filter(({ id, as }) => as !== 'typed over' && ids.includes(id));
    expect(found.toSorted(), 'entries and their rows').toEqual(
      staying.map(({ text, id }) => `${text} on ${id}`).toSorted(),
    );
    const kept = keptIn(google).rows.flat();
    expect(
      readers.entries.filter((entry) => !staying.includes(entry) && !kept.includes(entry.text)),
      'lost',
    ).toEqual([]);

    const withdrawn = new Set([
      ...[...staff, ...away].map((row) => row[5]),
      ...away.map((row) => row[1]),
      ...(town === 'copy' ? [] : [...TOWNS, ...[...staff, ...away].map((row) => row[6])]),
    ]);
    const readable = google.drive.export('clone').sheets.flatMap(({ properties: { title } }) =>
      valuesOf(google, 'clone', title)
        .flat()
        .flatMap((value) => (withdrawn.has(value) ? `${value} in ${title}` : [])),
    );
    expect(
      readable.filter((place) => !late.some((title) => place.endsWith(` in ${title}`))),
      'withdrawn',
    ).toEqual([]);
    for (const title of readers.mixedSheets)
      expect(
        valuesOf(google, 'clone', title)
          .flat()
          .filter((cell) => cell === 'mine'),
        title,
      ).toHaveLength(2);
    expect(sheetOf(google, 'clone', 'S').protectedRanges ?? []).toEqual([]);
  }

  for (let day = 0; day < PUBLISHES; day++) {
    for (let count = chance.between(0, 6); count > 0; count--) readers.act('between publishes');
    for (let count = chance.between(1, 3); count > 0; count--) chance.pick(edits)();
    editing(google, 'master', 'S').write(1, 0, [...rows(), ...Array(4).fill(HEADERS.map(() => ''))]);
    const { rows: usualRows } = google.limits;
    // The paste then takes several batches.
    if (chance.oneIn(3)) google.limits.rows = 150;
    let [isActing, isPastCommit] = [false, false];
    const failures: unknown[] = [];
    const act = (when: string) => {
      isActing = true;
      isPastCommit ||= readers.revision() !== revision;
      try {
        readers.act(when, isPastCommit ? AFTER_THE_COMMIT : undefined);
      } catch (error) {
        // Thrown from inside a call, it would pass for Google's.
        failures.push(error);
      }
      isActing = false;
    };
    const [revision, titles] = [readers.revision(), titlesOf(google, 'clone')];
    google.onCall = ({ service }) =>
      void (service === 'Sheets' && !isActing && chance.oneIn(3) && act('between calls'));
    publish();
    for (let result; !result;) {
      act('between steps');
      ({ result } = owner.call('step', { kind: 'publish', keys: [] }));
      settings = result?.settings ?? settings;
    }
    [google.onCall, google.limits.rows] = [undefined, usualRows];
    if (failures.length > 0) throw failures[0];
    checkClone(
      titlesOf(google, 'clone').filter((title) => title.startsWith('Copy') && !titles.includes(title)),
    );
  }
  owner.refresh();
  checkClone([]);
  return readers.counts;
}
