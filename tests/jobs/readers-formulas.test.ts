import { expect, test } from 'vitest';
import { cellsOf, columnOf, formula } from '../support/sheets.ts';
import { pastesIn } from './clones.ts';
import { PEOPLE, workedClone } from './worked-clone.ts';

const JOINER = [['A joiner', 'Ops', 40_000, 'Ely', 30]];

/** A clone whose column F has these formulas, by the row's number. */
function withFormulas(byRow) {
  const worked = workedClone();
  const cells = PEOPLE.slice(1).map((_, index) => (byRow[index + 2] ? formula(byRow[index + 2], 0) : ''));
  worked.clone.insertColumn(5, ['Sums', ...cells]);
  const formulas = () =>
    Object.fromEntries(
      columnOf(cellsOf(worked.google, 'clone', 'S'), 'Sums').flatMap((cell, index) =>
        cell.formula ? [[index + 2, cell.formula]] : [],
      ),
    );
  return { ...worked, formulas };
}

test('a formula that moves with its row still points at the same cells', () => {
  const { owner, master, formulas } = withFormulas({
    299: '=E299*Notes!A1&"E299"&LOG10(E299)',
    298: '=E298-E290',
    297: '=E297/SUM(E2:E301)',
    296: '=E1&SUM(E:E)&SUM(E2:E)&$E$2',
    295: '=SUM($E$2:E295)+SUM(B295:E295)',
    294: '=S!E294+VLOOKUP(A294,Notes!A1:B50,2)',
  });
  master.sort(0);
  owner.refresh();
  expect(formulas()).toEqual({
    4: '=E4*Notes!A1&"E299"&LOG10(E4)',
    5: '=E5-E13',
    6: '=E6/SUM(E2:E301)',
    7: '=E1&SUM(E:E)&SUM(E2:E)&$E$2',
    8: '=SUM($E$2:E8)+SUM(B8:E8)',
    9: '=S!E9+VLOOKUP(A9,Notes!A1:B50,2)',
  });
});

test('references follow rows that join and leave, as they do in Sheets', () => {
  const { owner, master, formulas } = withFormulas({
    2: '=E2-E200',
    3: '=SUM(E100:E110)',
    4: '=E4/SUM(E2:E301)',
    200: '=E200-E101',
  });
  master.deleteRows(99, 2);
  master.insertRows(
    149,
    ['A', 'B', 'C'].map((letter) => JOINER[0].with(0, `Joiner ${letter}`)),
  );
  owner.refresh();
  expect(formulas()).toEqual({
    2: '=E2-E201',
    3: '=SUM(E100:E108)',
    4: '=E4/SUM(E2:E302)',
    201: '=E201-#REF!',
  });
});

test.each([false, true])('references follow their columns too (in several batches: %s)', (isBig) => {
  const rows = Array.from({ length: 100 }, (_, index) => index + 2);
  const { google, master, republish, formulas } = withFormulas(
    Object.fromEntries(rows.map((row) => [row, `=A${row}&$E${row}&E1`])),
  );
  master.insertRows(1, JOINER);
  if (isBig) google.limits.rows = 220;
  google.trace.length = 0;
  republish({ Team: 'skip' });
  expect(google.trace.filter((call) => pastesIn(call).length > 0).length > 1).toBe(isBig);
  expect(formulas()).toEqual(
    Object.fromEntries(rows.map((row) => [row + 1, `=A${row + 1}&$D${row + 1}&D1`])),
  );
});

test('a reference to a row that looks like another is kept while its neighbours stay around it', () => {
  const { owner, clone, master, formulas } = withFormulas({ 2: '=E2-E200' });
  for (const sheet of [clone, master]) sheet.set(199, 0, 'Person 005');
  // An id that repeats needs a tick.
  owner.publish(owner.call('start').published, { tick: ['content-doubt'] });
  expect(formulas()).toEqual({ 2: '=E2-E200' });
  master.insertRows(99, JOINER);
  owner.refresh();
  expect(formulas()).toEqual({ 2: '=E2-E201' });
});

test('a formula returns with its row, and points at the same cells though rows and columns have moved', () => {
  const { owner, clone, master, formulas, republish } = withFormulas({
    2: '=E2/SUM(E2:E301)',
    3: '=E3-E10+SUM($E$2:E3)+Notes!A1',
    50: '=E50*2',
  });
  master.deleteRows(1, 2);
  owner.refresh();
  clone.insertColumn(1, ['Mine']);
  clone.sort(0);
  master.insertRows(1, JOINER);
  owner.refresh();
  master.insertRows(20, [PEOPLE[1], PEOPLE[2]]);
  republish({ Team: 'skip' });
  expect(formulas()).toEqual({
    21: '=E21/SUM(E2:E302)',
    22: '=E22-E9+SUM($E$2:E22)+Notes!A1',
    51: '=E51*2',
  });
});

test('a formula that left together with the row it points at finds that row again, if it is back', () => {
  const { owner, master, formulas } = withFormulas({ 3: '=E3-E2', 5: '=E5-E4', 7: '=E7-E6' });
  master.deleteRows(1, 6);
  owner.refresh();
  master.insertRows(10, [PEOPLE[3]]);
  owner.refresh();
  master.insertRows(1, [PEOPLE[2], PEOPLE[1], PEOPLE[4], PEOPLE[6]]);
  owner.refresh();
  expect(formulas()).toEqual({ 2: '=E2-E3', 4: '=E4-E15', 5: '=E5-#REF!' });
});
