import { expect, test } from 'vitest';
import { setAction, setMatching } from '../../client/sidebar/publish/sheet-edits.ts';

test.each([
  ['by itself', (choice) => setAction(choice, 'Pay', 'skip')],
  ['by a search', (choice) => setMatching(choice, 'pay', 'skip', ['Pay'])],
])('a column that is skipped %s and encrypted again is not opened by the keys by row', (_, skip) => {
  const columns = ['Pay', 'Rating'].map((name) => ({ name, action: 'encrypt' }));
  const choice = { name: 'S', columns, keysByRow: 'Team', rowKeys: { set: 'a', opens: ['Pay', 'Rating'] } };
  skip(choice);
  setAction(choice, 'Pay', 'encrypt');
  expect(choice.rowKeys.opens).toEqual(['Rating']);
});
