// All figures are made up.
import { describe, expect, test } from 'vitest';
import { exec, failureOf, settingsFor, world } from '../support/addon.ts';
import { day, editing, spreadsheet, valuesOf } from '../support/sheets.ts';

const MONTHS = [46_023, 46_054, 46_082];
const lines = MONTHS.flatMap((month, index) =>
  Array.from({ length: 60 }, (_, person) => ({
    id: `E${100 + person}`,
    month,
    team: ['Ops', 'Dev', 'Legal'][person % 3],
    rate: 20 + ((person * 7 + index * 13) % 31),
  })),
);
const HOURS = [['Id', 'Month', 'Team'], ...lines.map(({ id, month, team }) => [id, day(month), team])];
const RATES = [
  ['Staff id', 'Month', 'Rate'],
  ...lines.map(({ id, month, rate }) => [id, day(month), rate]).reverse(),
];
const BY_BOTH = { to: 'Hours', on: ['Staff id', 'Month'], matches: ['Id', 'Month'] };

function made(rates = RATES) {
  const { google, owner } = world([spreadsheet('master', { Hours: HOURS, Rates: rates })]);
  const settings = (own = {}, hours = {}) =>
    settingsFor(
      { name: 'Hours', copy: ['*'], ...hours },
      { name: 'Rates', copy: ['Rate'], join: BY_BOTH, ...own },
    );
  const published = () => valuesOf(google, 'clone', 'Hours').map((row) => row[3]);
  const said = (given, code) =>
    owner
      .call('review', { settings: given })
      .warnings.flatMap((one) => (one.code === code ? one.message : []));
  return { google, owner, settings, published, said };
}

const RIGHT = ['Rate', ...lines.map(({ rate }) => rate)];

describe('a join by id and month', () => {
  test("gives each month its own rate, also after both months' headers are renamed", () => {
    const { google, owner, settings, published } = made();
    owner.publish(settings());
    expect(published()).toEqual(RIGHT);
    for (const tab of ['Hours', 'Rates']) editing(google, 'master', tab).set(0, 1, 'Period');
    owner.refresh();
    const reviewed = owner.call('review', { settings: owner.call('start').published }).settings;
    expect(reviewed.masters[0].sheets[1].join).toEqual({
      to: 'Hours',
      on: ['Staff id', 'Period'],
      matches: ['Id', 'Period'],
    });
    expect(published()).toEqual(RIGHT);
  });

  test('keeps the last row for each id in each month', () => {
    const { google, settings, published } = made([...RATES, ['E100', day(MONTHS[0]), 99]]);
    expect(failureOf(() => exec(google, settings())).message).toContain(
      '"Staff id" and "Month" repeat together in rows 181 and 182',
    );
    exec(google, settings({ lastFor: 'Staff id' }));
    expect(published()).toEqual(['Rate', 99, ...RIGHT.slice(2)]);
  });

  test('is the cure that a join by id alone suggests', () => {
    const { owner, settings } = made();
    const problemWith = (join) => owner.call('review', { settings: settings({ join }) }).problems[0].message;
    expect(problemWith({ to: 'Hours', on: 'Staff id', matches: 'Id' })).toMatch(
      /which row to take\. "Month" tells them apart, and is in both sheets\. Match by it too, under Layout\.$/,
    );
    expect(problemWith({ ...BY_BOTH, matches: 'Id' })).toContain(
      'by 2 columns of its own and 1 of the other',
    );
  });
});

describe('the review', () => {
  test('does not count a row as unmatched when a condition leaves out its match, and names the rows', () => {
    const { settings, said } = made([
      ...RATES.slice(0, -2),
      ['E999', day(MONTHS[0]), 30],
      ['', day(MONTHS[0]), 31],
    ]);
    expect(
      said(settings({}, { where: [{ column: 'Team', test: 'is', value: 'Ops' }] }), 'unmatched'),
    ).toEqual([
      'master › Rates has no match for 1 row of "Hours", so its columns stay blank there. See row 2 of master › Hours.',
      '"Hours" has no match for 2 rows of master › Rates, which the clone leaves out. See rows 180 and 181 of master › Rates.',
    ]);
  });

  test("tells apart the rows whose match the joined sheet's condition leaves out", () => {
    const { settings, said } = made();
    expect(
      said(settings({ where: [{ column: 'Staff id', test: 'isNot', value: 'E101' }] }), 'unmatched'),
    ).toEqual([
      expect.stringMatching(
        /^The rows that you leave out .* match for 3 rows of "Hours".* rows 3, 63 and 123 of/,
      ),
    ]);
  });

  test('says when no row meets a condition', () => {
    const { settings, said } = made();
    expect(said(settings({}, { where: [{ column: 'Team', test: 'is', value: 'Opps' }] }), 'no-rows')).toEqual(
      [
        'No row of master › Hours meets the condition on "Team", so nothing is published from its 180 rows. Check that under Rows.',
      ],
    );
  });
});

describe('a header that is renamed in stacked tabs', () => {
  function stacked() {
    const tabs = MONTHS.map((month) => [
      ['Id', 'Team', 'Rate'],
      ...lines.filter((line) => line.month === month).map(({ id, team, rate }) => [id, team, rate]),
    ]);
    const desks = [['Who', 'Desk'], ...tabs[0].slice(1).map(([id], row) => [id, `D${(row * 7) % 60}`])];
    const { google, owner } = world([
      spreadsheet('master', { M1: tabs[0], M2: tabs[1], M3: tabs[2], Desks: desks }),
    ]);
    owner.publish(
      settingsFor(
        {
          name: 'M*',
          stack: true,
          renameAs: 'All',
          copy: ['Id', 'Team'],
          encrypt: ['Rate'],
          rename: { Team: 'Unit' },
        },
        { name: 'Desks', copy: ['Desk'], join: { to: 'All', on: 'Who', matches: 'Id' } },
      ),
    );
    const rename = (names, headers) =>
      names.forEach((tab) => editing(google, 'master', tab).write(0, 0, [headers]));
    const reviewed = (tick = []) => {
      owner.publish(owner.call('start').published, { tick });
      const [headers] = valuesOf(google, 'clone', 'All');
      owner.refresh();
      expect(valuesOf(google, 'clone', 'All')[0]).toEqual(headers);
      return headers;
    };
    return { google, rename, reviewed };
  }

  test('has the new name once every tab has, unless the owner gave it one', () => {
    const { rename, reviewed } = stacked();
    rename(['M1', 'M2'], ['Number', 'Team', 'Fee']);
    expect(reviewed()).toEqual(['Id', 'Unit', 'Rate', 'Desk']);
    rename(['M3'], ['Number', 'Team', 'Fee']);
    expect(reviewed()).toEqual(['Number', 'Unit', 'Fee', 'Desk']);
    rename(['M1', 'M2', 'M3'], ['Number', 'Group', 'Fee']);
    expect(reviewed()).toEqual(['Number', 'Unit', 'Fee', 'Desk']);
  });

  test('also when it took a tick', () => {
    const { google, rename, reviewed } = stacked();
    rename(['M1', 'M2', 'M3'], ['Id', 'Team', 'Fee']);
    editing(google, 'master', 'M2').write(
      1,
      2,
      lines.slice(0, 60).map(({ rate }) => [rate + 100]),
    );
    expect(reviewed(['column-doubt'])).toEqual(['Id', 'Unit', 'Fee', 'Desk']);
  });
});
