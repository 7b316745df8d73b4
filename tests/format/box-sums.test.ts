// The sums of plain cells in readers' boxes, worked out from docs/maintainers/format.md alone. The firm is made up.
import { expect, test } from 'vitest';
import { secretOf } from '../../shared/format/keys.ts';
import { exec } from '../support/addon.ts';
import { EMAIL, firm, firmSettings } from '../support/firm.ts';
import { sumOfRows } from '../support/independent-boxes.ts';
import { readBoxSums } from '../support/independent-reader.ts';
import { valuesOf } from '../support/sheets.ts';

test("each part of a manager's and an employee's boxes has the sum of its rows' plain cells", () => {
  const { google, rows: people } = firm(200);
  const keys = exec(google, firmSettings());
  const sheetNamed = (title) => valuesOf(google, 'clone', title);
  const rows = sheetNamed('Staff');
  const plainAt = (position) => rows[position + 1].filter((cell) => !/^cs\d\./.test(cell));
  for (const row of [people[1], people[199]]) {
    const { privateKey } = keys.find(({ person }) => person === row[EMAIL]);
    const given = { about: sheetNamed('About this clone').flat(), rows, header: 'Salary', sheetNamed };
    const parts = readBoxSums({ ...given, secretFor: (publicKey) => secretOf(privateKey, publicKey) });
    expect(parts.length).toBeGreaterThan(0);
    expect(parts.map(({ sum }) => sum)).toEqual(
      parts.map(({ positions }) => sumOfRows(positions.map(plainAt))),
    );
  }
});
