// What a refresh makes of the calendar, and of ids that arrive after the review. All names and figures are made up.
import { describe, expect, test } from 'vitest';
import { settingsFor, world } from '../support/addon.ts';
import { opened } from '../support/opened.ts';
import { columnOf, editing, shown, spreadsheet, valuesOf } from '../support/sheets.ts';
import { published, staff } from './slip-tables.ts';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const PEOPLE = staff(300);

describe('a condition on today', () => {
  /** Thirty rows are released on each of ten days. In the master's Tokyo it is the fourth, and in London the third. */
  function released(condition) {
    const evening = (Math.floor(Date.now() / DAY) + 1) * DAY + 20 * HOUR;
    const first = Math.floor(evening / DAY) + 25_569 - 2;
    const rows = PEOPLE.slice(1).map(([id], row) => [
      id,
      shown(first + (row % 10) + 0.5, 'DATE_TIME', 'yyyy-mm-dd hh:mm'),
    ]);
    const { google, owner } = world([
      spreadsheet('master', { S: [['Id', 'Release'], ...rows] }, { timeZone: 'Asia/Tokyo' }),
    ]);
    google.clock.advance(evening - google.clock.now());
    owner.publish(settingsFor({ name: 'S', copy: ['*'], where: [{ column: 'Release', ...condition }] }));
    const days = () =>
      [...new Set(columnOf(valuesOf(google, 'clone', 'S'), 'Release'))].map((day) => day - first + 0.5);
    return { google, owner, days };
  }

  test.each([
    [{ test: 'less', value: 'today' }, [1, 2, 3]],
    [{ test: 'is', value: 'Today' }, [4]],
    [{ test: 'greater', value: 'today + 4 days' }, [9, 10]],
    [{ test: 'oneOf', values: ['today-1', 'today+1'] }, [3, 5]],
  ])("%j goes by the master's time zone", (condition, expected) => {
    expect(released(condition).days()).toEqual(expected);
  });

  test('is worked out again at each run, and most rows may come due at once', () => {
    const { google, owner, days } = released({ test: 'less', value: 'today' });
    google.clock.advance(6 * DAY);
    owner.refresh();
    expect(days()).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });
});

describe('an id that is written otherwise after the review', () => {
  function joinedBy(header, rewrite) {
    const ids = columnOf(PEOPLE, header);
    const { google, owner } = published(
      { S: PEOPLE, Pay: [['Who', 'Rate'], ...ids.map((id, row) => [id, 20 + ((row * 37) % 101)])] },
      { name: 'S', copy: ['Id', 'Name', 'Email'] },
      { name: 'Pay', encrypt: ['Rate'], join: { to: 'S', on: 'Who', matches: header } },
    );
    editing(google, 'master', 'Pay').set(1, 0, rewrite(ids[0]));
    const { warnings } = owner.refresh();
    return { warnings, rate: opened(google, 'clone', 'S', owner.keys.Rate).Rate[0] };
  }

  test('still matches if it is an address in another case', () => {
    expect(joinedBy('Email', (id) => id.toUpperCase())).toEqual({ warnings: [], rate: 20 });
  });

  test('is otherwise reported by the refresh', () => {
    expect(joinedBy('Id', (id) => id.toLowerCase())).toMatchObject({
      warnings: [{ code: 'near-miss', message: expect.stringContaining('the id in row 2 would match') }],
      rate: '',
    });
  });
});
