import { describe, expect, test } from 'vitest';
import { exec, settingsFor } from '../support/addon.ts';
import { editing } from '../support/sheets.ts';
import { pastesIn } from './clones.ts';
import { condition, workedClone } from './worked-clone.ts';

const RED = { red: 1 };
const JOINER = [['A joiner', 'Ops', 40_000, 'Ely', 30]];
const QUOTED = /York|Bath|Leeds/g;

describe('a rule with a format that the API does not take', () => {
  const UNDERLINED = { textFormat: { underline: true, bold: true }, backgroundColor: RED };
  const formatsOf = (sheet) => sheet.conditionalFormats.map(({ booleanRule }) => booleanRule.format);

  test('is left as it is when rows are added, and keeps its rank', () => {
    const { owner, master, columns, addRule, sheet } = workedClone();
    const formats = [{ backgroundColor: RED }, UNDERLINED, { textFormat: { italic: true } }];
    for (const format of formats) addRule(columns(1), condition('TEXT_EQ', 'Ops'), format);
    master.insertRows(1, JOINER);
    owner.refresh();
    expect(formatsOf(sheet())).toEqual(formats);
    expect(sheet().conditionalFormats[2].ranges[0].endRowIndex).toBe(302);
  });

  test("keeps what the API allows when a reader's entries move under it", () => {
    const { owner, clone, master, columns, addRule, sheet } = workedClone();
    clone.insertColumn(5, ['Notes', 'late']);
    addRule(columns(5), condition('NOT_BLANK'), UNDERLINED);
    addRule(columns(5), condition('BLANK'), { textFormat: { underline: true }, backgroundColor: RED });
    master.insertRows(1, JOINER);
    owner.refresh();
    expect(formatsOf(sheet())).toEqual([
      { textFormat: { bold: true }, backgroundColor: RED },
      { backgroundColor: RED },
    ]);
  });
});

/** Quotes values of Town in every place that can hold one, beside the same for Team. */
function quoting() {
  const worked = workedClone();
  const { google, clone, columns, addRule } = worked;
  const all = { ...columns(0, 6), startRowIndex: 0 };
  clone.insertColumn(5, ['Notes', 'late', '', 'early']);
  addRule(columns(3), condition('TEXT_EQ', 'York'));
  addRule(columns(1), condition('TEXT_EQ', 'Sales'));
  addRule(columns(0, 6), condition('TEXT_CONTAINS', 'Leeds'));
  addRule(columns(5), condition('CUSTOM_FORMULA', '=$D2="Bath"'));
  addRule(columns(0, 2), condition('CUSTOM_FORMULA', '=C2="Bath"'));
  addRule(columns(0), condition('CUSTOM_FORMULA', '=INDIRECT("D"&ROW())="York"'));
  addRule(columns(0, 5), condition('CUSTOM_FORMULA', '=$B2="Legal"'));
  addRule(columns(3), condition('BLANK'));
  const list = (column, ...values) => ({
    setDataValidation: { range: columns(column), rule: { condition: condition('ONE_OF_LIST', ...values) } },
  });
  const link = (column, uri) => ({
    repeatCell: {
      range: columns(column),
      cell: { userEnteredFormat: { textFormat: { link: { uri }, italic: true } } },
      fields: 'userEnteredFormat.textFormat',
    },
  });
  const hiding = (columnIndex, ...hiddenValues) => ({ columnIndex, filterCriteria: { hiddenValues } });
  const byFormula = {
    columnIndex: 0,
    filterCriteria: { condition: condition('CUSTOM_FORMULA', '=D2="York"') },
  };
  const view = (filterViewId, title, ...filterSpecs) => ({
    addFilterView: { filter: { filterViewId, title, range: all, filterSpecs } },
  });
  const slicer = (slicerId, sheetId, spec, dataRange = all) => ({
    addSlicer: {
      slicer: {
        slicerId,
        spec: { dataRange, ...spec },
        position: { overlayPosition: { anchorCell: { sheetId } } },
      },
    },
  });
  clone.send(
    list(3, 'York', 'Bath'),
    list(1, 'Sales', 'Legal'),
    link(3, 'https://maps.example/York'),
    link(1, 'https://teams.example/'),
    view(1, 'York only', hiding(3, 'Bath', 'Leeds')),
    view(2, 'York, without Ops', hiding(3, 'Bath', 'Leeds'), hiding(1, 'Ops')),
    view(3, 'No lawyers', hiding(1, 'Legal')),
    view(4, 'By formula', byFormula),
    slicer(5, clone.sheetId, hiding(3, 'Bath')),
    slicer(6, editing(google, 'clone', 'Notes').sheetId, hiding(1, 'Leeds'), columns(2, 5)),
    slicer(7, clone.sheetId, hiding(1, 'Ops')),
    { setBasicFilter: { filter: { range: all, filterSpecs: [byFormula] } } },
  );
  return {
    ...worked,
    quotes: () =>
      JSON.stringify(google.drive.export('clone'))
        .replace(/"cs\d\.[^"]+"/g, '')
        .match(QUOTED),
  };
}

describe('when a column stops being public', () => {
  test.each([
    ['encrypt', false],
    ['skip', false],
    ['encrypt', true],
  ])('by %s, nothing quotes its values, and the rest is kept (in several batches: %s)', (action, isBig) => {
    const { google, master, republish, sheet, quotes } = quoting();
    master.insertRows(1, JOINER);
    if (isBig) google.limits.rows = 220;
    google.trace.length = 0;
    const { warnings } = republish({ Town: action });
    expect(google.trace.filter((call) => pastesIn(call).length > 0).length > 1).toBe(isBig);
    expect(quotes()).toBeNull();
    expect(warnings.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/rules, filter views or slicers.*"S"/),
    );
    const { conditionalFormats, filterViews, slicers, data } = sheet();
    expect(conditionalFormats.flatMap(({ booleanRule }) => booleanRule.condition.values)).toEqual([
      { userEnteredValue: 'Sales' },
      { userEnteredValue: '=$B2="Legal"' },
    ]);
    expect(filterViews.map(({ filterViewId, title, criteria }) => [filterViewId, title, criteria])).toEqual([
      [3, 'No lawyers', { 1: { hiddenValues: ['Legal'] } }],
      [2, 'Filter 2', { 1: { hiddenValues: ['Ops'] } }],
    ]);
    expect(slicers.map(({ slicerId }) => slicerId)).toEqual([7]);
    expect(data[0].rowData[5].values[1]).toMatchObject({
      hyperlink: 'https://teams.example/',
      dataValidation: { condition: { type: 'ONE_OF_LIST' } },
    });
  });

  test('and a new column takes its place, nothing quotes its values', () => {
    const { master, republish, quotes } = quoting();
    master.deleteColumn(3);
    master.insertColumn(3, ['Floor', ...Array.from({ length: 300 }, (_, row) => `Floor ${row % 5}`)]);
    republish({ Town: 'skip' }, { added: [{ name: 'Floor', action: 'copy' }] });
    expect(quotes()).toBeNull();
  });

  test("in a script's publish, nothing quotes its values", () => {
    const { google, quotes } = quoting();
    exec(google, settingsFor({ name: 'S', copy: ['Name', 'Team', 'Hours'], encrypt: ['Pay', 'Town'] }));
    expect(quotes()).toBeNull();
  });
});

test('a refresh, also after a rename, keeps what quotes public columns', () => {
  const { owner, republish, sheet } = quoting();
  const kept = ({ conditionalFormats, filterViews, slicers, data }) => [
    conditionalFormats,
    filterViews,
    slicers,
    data[0].rowData[5].values[3],
  ];
  const before = kept(sheet());
  expect(owner.refresh().warnings).toEqual([]);
  expect(kept(sheet())).toEqual(before);
  republish({}, { rename: { Town: 'City' } });
  expect(sheet().data[0].rowData[0].values[3].userEnteredValue).toEqual({ stringValue: 'City' });
  expect(kept(sheet())).toEqual(before);
});

test('a refresh clears what quotes only a column that is already encrypted', () => {
  const { owner, clone, columns, addRule, sheet } = workedClone();
  addRule(columns(2), condition('NUMBER_EQ', '50017'));
  addRule(columns(0), condition('CUSTOM_FORMULA', '=$C2=50034'));
  addRule(columns(0), condition('CUSTOM_FORMULA', '=$C2<>""'));
  const point = (type, value) => ({ type, value, color: RED });
  const gradientRule = { minpoint: point('MIN'), maxpoint: point('NUMBER', '55083') };
  clone.send({ addConditionalFormatRule: { rule: { ranges: [columns(2)], gradientRule } } });
  owner.refresh();
  expect(sheet().conditionalFormats.map(({ booleanRule }) => booleanRule.condition)).toEqual([
    condition('CUSTOM_FORMULA', '=$C2<>""'),
  ]);
});
