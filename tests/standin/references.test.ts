import { expect, test } from 'vitest';
import { Google } from '../../local/google/google.ts';
import { editing, formula, sheetOf, shown, spreadsheet } from '../support/sheets.ts';
import { box, lines, withStaff } from './staff.ts';

function withFormula(text) {
  const staff = withStaff();
  editing(staff.google, 'staff', 'People').set(2, 2, formula(text, 0));
  return { ...staff, formulaAt: (cell) => staff.read(cell, { valueRenderOption: 'FORMULA' })[0][0] };
}

test('a pasted formula shifts its references, and one that leaves the sheet breaks', () => {
  const { batch, read, formulaAt } = withFormula(`=A2&"A2"&$B$1&SUM(B$1:B3,A:A)&'O''Neil'!B2`);
  const pasteAt = (destination) => batch({ copyPaste: { source: box(2, 3, 2, 3), destination } });
  pasteAt(box(4, 6, 3, 4));
  expect(formulaAt('D6')).toBe(`=B5&"A2"&$B$1&SUM(C$1:C6,B:B)&'O''Neil'!C5`);
  pasteAt(box(0, 1, 2, 3));
  expect([formulaAt('C1'), read('C1')[0][0].slice(0, 5)]).toEqual([
    '=#REF!&"A2"&$B$1&SUM(B$1:B1,A:A)&#REF!',
    '#REF!',
  ]);
});

test('references follow rows and columns, from other sheets too', () => {
  const { google, batch, formulaAt } = withFormula(`=SUM(A2:B5)+$B$2+'O''Neil'!B2`);
  editing(google, 'staff', "O'Neil").set(0, 0, formula('=People!A5+A5', 0));
  batch(
    { insertDimension: { range: lines('ROWS', 1) } },
    { deleteDimension: { range: lines('COLUMNS', 1) } },
  );
  expect([formulaAt('B4'), formulaAt("'O''Neil'!A1")]).toEqual([
    `=SUM(A3:A6)+#REF!+'O''Neil'!B2`,
    '=People!A6+A5',
  ]);
});

test.each([{ textFormat: { underline: true } }, { textFormat: {} }, { numberFormat: { type: 'TEXT' } }])(
  'a rule with the format %j is refused',
  (format) => {
    const rule = { ranges: [box(0, 1, 0, 1)], booleanRule: { condition: { type: 'BLANK' }, format } };
    expect(() => withStaff().batch({ addConditionalFormatRule: { rule } })).toThrow('only supports bold');
  },
);

test('filter views and slicers follow their columns, are saved, and have ids of their own', () => {
  const { google, batch } = withStaff();
  const spec = { columnIndex: 1, filterCriteria: { hiddenValues: ['30'] } };
  const view = {
    addFilterView: { filter: { filterViewId: 3, range: box(0, 5, 0, 3), filterSpecs: [spec] } },
  };
  const position = { overlayPosition: { anchorCell: { sheetId: 7 } } };
  const slicer = {
    addSlicer: { slicer: { slicerId: 4, spec: { ...spec, dataRange: box(0, 5, 0, 3) }, position } },
  };
  batch(view, slicer, { insertDimension: { range: lines('COLUMNS', 1) } });
  const copy = new Google({ code: '' });
  copy.drive.add(google.drive.export('staff'), { owner: 'owner' });
  expect(sheetOf(copy, 'staff', 'People').filterViews).toMatchObject([
    { filterSpecs: [{ ...spec, columnIndex: 2 }], criteria: { 2: spec.filterCriteria } },
  ]);
  expect(sheetOf(copy, 'staff', "O'Neil").slicers).toMatchObject([
    { spec: { ...spec, columnIndex: 2 }, position },
  ]);
  for (const request of [view, slicer]) expect(() => batch(request)).toThrow('already exists');
  expect(() => batch({ addSlicer: { slicer: { spec } } })).toThrow('only on an existing sheet');
  expect(() => batch({ deleteFilterView: { filterId: 4 } })).toThrow('No filter view with id: 4');
  expect(() => batch({ deleteEmbeddedObject: { objectId: 3 } })).toThrow('No embedded object with id: 3');
});

test("numbers and dates are shown and typed in the spreadsheet's locale", () => {
  const google = new Google({ code: '' });
  const rows = [[1.5, shown(1234.5, 'NUMBER'), shown(46_112, 'DATE')]];
  google.drive.add(spreadsheet('de', { S: rows }, { locale: 'de_DE' }), { owner: 'owner' });
  const { Values } = google.sheets('owner').Spreadsheets;
  const { values } = Values.get('de', 'A1:C1');
  expect(values).toEqual([['1,5', '1.234,50', '31.03.2026']]);
  Values.update({ values }, 'de', 'A2', { valueInputOption: 'USER_ENTERED' });
  expect(Values.get('de', 'A2:C2', { valueRenderOption: 'UNFORMATTED_VALUE' }).values).toEqual([
    [1.5, 1234.5, 46_112],
  ]);
});
