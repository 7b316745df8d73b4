// Made-up tables of a few hundred rows, and what the tests of slips do with them.
import { expect } from 'vitest';
import { MADE_UP_TABLES } from '../slips/tables.ts';
import { failureOf, world } from '../support/addon.ts';
import { cellsOf, editing, spreadsheet, titlesOf } from '../support/sheets.ts';

const HOUR = 3_600_000;

function tableOf(name, rows, seed) {
  const made = MADE_UP_TABLES.find((kind) => kind.name === name).make({ seed, rows });
  return [made.headers, ...made.rows];
}

/** Id, Name, Team, Office, Email, Started, Grade, Salary, Bonus, Promotion advice. */
export const staff = (rows = 400) => tableOf('staff', rows, 1);
/** Pupil, Name, Class, Email, Absences, Homework, Test, Mark, Comment. No two pupils share a name. */
export function pupils(seed = 1) {
  const table = tableOf('gradebook', 310, seed);
  return table
    .filter((row, index) => table.findIndex((other) => other[1] === row[1]) === index)
    .slice(0, 301);
}

export const STAFF = {
  name: 'S',
  copy: ['Id', 'Name', 'Team', 'Office', 'Email', 'Started', 'Grade'],
  encrypt: ['Salary', 'Bonus', 'Promotion advice'],
};
export const MARKS = { name: 'S', copy: ['Pupil', 'Name', 'Class'], encrypt: ['Mark'] };
export const keyedBy = (column, choice, opens) => ({
  ...choice,
  keysByRow: column,
  rowKeys: { set: 'own', opens },
});

/** As a sheet sorts by one column. */
export const sortedBy = (rows, column) =>
  rows.toSorted((one, other) =>
    String(one[column]).localeCompare(String(other[column]), 'en', { numeric: true }),
  );

/** An owner whose master has these sheets, of which the first is S. Nothing is published yet. */
export function office(sheets, ...choices) {
  const { google, owner } = world([spreadsheet('master', sheets)]);
  const settings = { clone: { id: 'clone', portable: true }, masters: [{ id: 'master', sheets: choices }] };
  const master = editing(google, 'master', 'S');
  const clone = () => titlesOf(google, 'clone').map((title) => [title, cellsOf(google, 'clone', title)]);
  return {
    google,
    owner,
    settings,
    master,
    clone,
    /** Writes values down a column of S. `row` is counted as the sheet does, from 1. */
    fill: (row, column, values) =>
      master.write(
        row - 1,
        column,
        values.map((value) => [value]),
      ),
    groups: (beside?) => owner.call('listGroups', { set: 'own', beside }).groups,

    /** `action` must fail with that code, and leave the clone as it was. Gives the message. */
    stopped(action = () => owner.refresh(), code = 'unconfirmed') {
      const before = clone();
      const failure = failureOf(action);
      expect(failure.code, failure.message).toBe(code);
      expect(clone()).toEqual(before);
      return failure.message;
    },

    /** What a review of the saved settings, or else of the first ones, wants ticked. */
    asked() {
      const review = owner.call('review', { settings: owner.call('start').published ?? settings });
      expect(review.problems).toEqual([]);
      return review.changes.filter(({ needsTick }) => needsTick);
    },

    /** Publishes those same settings, with these changes ticked. */
    accept: (changes) =>
      owner.publish(owner.call('start').published ?? settings, { tick: changes.map(({ kind }) => kind) }),

    nextHour() {
      google.clock.advance(HOUR);
      expect(google.fireTriggers().map(({ error }) => error)).toEqual([undefined]);
      return owner.call('start').lastRun;
    },
  };
}

/** As `office`, after a first publish that needed no tick. */
export function published(sheets, ...choices) {
  const made = office(sheets, ...choices);
  made.accept([]);
  return made;
}

export function expectToName(message, ...parts) {
  for (const part of parts) expect(message).toMatch(part);
}
