// The add-on's rules against leaks, and how each is switched off.
import type { Switch } from './switching.ts';

const entries = (file: string, ...names: string[]): [string, Switch[]][] =>
  names.map((name) => [name, [{ file, name, gives: '() => []' }]]);
const off = (file: string, name: string, gives = 'undefined'): Switch[] => [{ file, name, gives }];

export const RULES: Record<string, Switch[]> = {
  ...Object.fromEntries([
    ...entries(
      'shared/access/check.ts',
      'public, and approved as encrypted',
      'public, and encrypted in the clone now',
      'public, and encrypted when it was last published',
      'a retired key works again',
      'old settings give a key more than it has now',
      'working keys are shut out without having been edited',
      'no header is as in the clone, and they look like a row of data',
      "a stack gives one sheet's values to another sheet's key",
    ),
    ...entries(
      'shared/access/identity.ts',
      'a new header needs its values to prove the rename',
      'a header without its marker needs its values to prove the move',
      'a column holds what a column with fewer readers held',
      "a column's values have gone to a column with fewer readers",
      'a published column has another header and other values than at the last run',
      'a column that chooses rows, or gives them their keys, holds what another column held',
      'most rows have another group beside the same encrypted values',
      'almost every header is new',
      'a header was a value before',
    ),
  ]),
  'a few cells have slid out of an encrypted column': off('shared/access/seen.ts', 'hasCellsOf', 'false'),
  "a column holds another's values in other rows": off('shared/access/seen.ts', 'hasValuesOf', 'false'),
  'with no sketch, the clone is compared': off(
    'server/publish/earlier-sketch.ts',
    'sketchOfClone',
    'NO_SKETCH',
  ),
  'a cell repeats an encrypted header': off('shared/access/content.ts', 'findHeaders'),
  'a plain column equals an encrypted one': off('shared/access/content.ts', 'findCopies'),
  'a figure has slid into a column of texts': off('shared/access/content.ts', 'findFigures'),
  'content is checked again in each piece': off('server/publish/work.ts', 'checkContent'),
  'the header is read again with each piece': off('server/jobs/scan.ts', 'digestHeader', "''"),
  'rows that were read before must be unchanged': off(
    'server/jobs/scan.ts',
    'seamOf',
    "{ ...span, digest: '' }",
  ),
  'a sheet is known by its id': off(
    'server/publish/masters.ts',
    'findSheet',
    `book.sheets.find(({ sheetId }) => sheetId === choice.sheetId) ??
      book.sheets.find(({ title }) => title === choice.name) ??
      (() => { throw new Failure('sheet-missing', 'The sheet is gone.'); })()`,
  ),
  'a refresh does not undo a newer publish': off('server/publish/access.ts', 'newerPublishes', '[]'),
  'a paused job checks the clone again': off('server/publish/unchanged-clone.ts', 'checkCloneAsPlanned'),
  "a plain header over a hidden column's marker is not followed": off(
    'shared/plan/columns.ts',
    'isUnsafe',
    'false',
  ),
  "a new column in a stack is kept from other sheets' keys": off(
    'shared/plan/outputs.ts',
    'withoutStrangers',
    'picks',
  ),
  'the origin column has the reviewed name': off('server/publish/masters.ts', 'reviewedPlace', 'place'),
  'a message quotes no header that may be a value': off(
    'shared/plan/news.ts',
    'mention',
    'quoted(column.name)',
  ),
  'a column has one stored length': [
    ...off('shared/format/cell.ts', 'roomFor', '0'),
    ...off('shared/format/cell.ts', 'standsOut', 'false'),
  ],
  'a value that outgrows its column stops the job': off('shared/format/cell.ts', 'standsOut', 'false'),
  'another row could be the header': off('shared/plan/header-doubts.ts', 'doubtAboutHeader'),
  "a script's unknown property names a copied column": off(
    'server/library/script-settings.ts',
    'strayProperties',
    '[]',
  ),
};
