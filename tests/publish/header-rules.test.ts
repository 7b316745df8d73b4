// One example for each named rule. A rule that is taken out must change its example's result.
import { describe, expect, test } from 'vitest';
import { cellOf } from '../../shared/cells.ts';
import { decideColumns } from '../../shared/plan/columns.ts';
import { doubtAboutHeader, RIVAL_RULES } from '../../shared/plan/header-doubts.ts';
import { LEVEL_RULES } from '../../shared/plan/header-levels.ts';
import { NAMED_ROW_RULES, TITLE_RULES } from '../../shared/plan/header-row.ts';
import { findTable } from '../../shared/plan/table.ts';
import { grid } from '../support/sheets.ts';

const span = (start, end) => ({ start, end });

function tableOf(text, choice = {}, merges = []) {
  const rows = grid(text).map((row) => row.map((value) => ({ ...cellOf(value), shown: String(value) })));
  return findTable({ start: 0, rows, merges, columns: [] }, { name: 'S', ...choice });
}

function testEach(rules, examples, resultOf) {
  test.each(Object.keys(rules))('%s', (name) => {
    const [expected, ...input] = examples[name];
    expect(resultOf(...input)).toEqual(expected);
    const rule = rules[name];
    rules[name] = () => false;
    try {
      expect(resultOf(...input)).not.toEqual(expected);
    } finally {
      rules[name] = rule;
    }
  });
}

const headerRowOf = (text, copy) => tableOf(text, { copy }).header.start + 1;

describe('a title is', () =>
  testEach(
    TITLE_RULES,
    {
      'a lone cell over a row of text': [2, 'Staff list/Name,Team,Pay/Ann,Ops,10'],
      'a short row over a full row of headings': [2, 'Staff list,Printed 3 March/Id,Name,Pay/1,Ann,10'],
      'a lone cell over an empty row': [3, 'Staff list//Name,2025,2026'],
      'a short row, set apart from a row of text': [4, 'Report,March/By HR,Draft//Id,Name,Team,Pay'],
      'a row with only lone cells between it and a wider row of text': [3, 'Report,March//Id,Name,Pay'],
    },
    headerRowOf,
  ));

describe('the settings move the header to', () =>
  testEach(
    NAMED_ROW_RULES,
    {
      'a row with several of the names': [2, 'Report,March/Id,Pay/1,10', ['Id', 'Pay']],
      'a named row higher up that is not a lone cell set apart': [
        1,
        ',,Pay/Ann,Sales,much/Bo,Ops,little',
        ['Pay'],
      ],
      'a named row lower down that is twice as wide': [
        2,
        'Report,March/Id,Name,Team,Pay/a,Ann,Ops,10',
        ['Pay'],
      ],
      'a named row of text after a few lines and an empty row': [3, 'Report,March//Id,Pay', ['Pay']],
    },
    headerRowOf,
  ));

describe('the header has another row when', () =>
  testEach(
    LEVEL_RULES,
    {
      'a header is merged down into the next row': [
        ['Name', 'Review Grade', 'Review Remark'],
        'Name,Review,/,Grade,Remark/Ann,good,fine',
        [
          { rows: span(0, 2), columns: span(0, 1) },
          { rows: span(0, 1), columns: span(1, 3) },
        ],
      ],
      'headings are grouped without merges': [
        ['Name', 'Q1 Hours', 'Q1 Salary'],
        'Name,Q1,/,Hours,Salary/Ann,10,500',
      ],
      'a header is merged across headings that stand over numbers': [
        ['Name', 'Q1 Hours', 'Q1 Salary'],
        'Name,Q1,/,Hours,Salary/Ann,10,500',
        [{ rows: span(0, 1), columns: span(1, 3) }],
      ],
    },
    (text, merges) => tableOf(text, {}, merges).columns.map(({ name }) => name),
  ));

describe('the header is in doubt when', () =>
  testEach(
    RIVAL_RULES,
    {
      'a row that was taken for a title fits the pattern': [true, 'Id,,,,Pay//a,b,c,d,Pay rise', 'Pay*'],
      'a lone header stands over a wide table': [true, 'Pay by year/Name,2025,2026/Ann,10,20', 'Pay*'],
      'a wider row of text fits the pattern': [true, 'Payroll,Draft/Id,Name,Payable/a,Ann,good', 'Pay*'],
      'a row over twice as wide fits the pattern': [
        true,
        'Payroll,March/Id,Name,2025,2026,Payable/1,Ann,3,4,10',
        'Pay*',
      ],
      'a row of text after an empty row fits the pattern': [true, 'Pay report,March//Id,Payable', 'Pay*'],
      'a row of text over numbers fits the pattern': [true, 'Grade review,March/Name,Graded/Ann,3', 'Grade*'],
      'a copied cell has the very word of the pattern, beside text': [
        true,
        'Grade review,March/Name,Grade now/Ann,good',
        'Grade*',
      ],
      'a copied column has a sensitive word over numbers': [
        true,
        'Review,March,Confidential/Name,Team,Salary/Ann,Ops,52000',
        'Review',
      ],
    },
    (text, pattern) => {
      const choice = { name: 'S', copy: ['*'], encrypt: [pattern] };
      const table = tableOf(text, choice);
      return (
        doubtAboutHeader({ choice, table, place: 'S' }, decideColumns(choice, table.columns).decisions) !==
        undefined
      );
    },
  ));
