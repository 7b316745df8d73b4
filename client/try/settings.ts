import type { SampleMaster, SampleSheet } from '../../sample/masters.ts';
import type { FileRef } from '../../shared/contract.ts';
import type { Settings, SheetChoice } from '../../shared/settings.ts';

const KEYS_BY_COLUMN = new Map([
  ['Salary', ['HR']],
  ['Bonus', ['HR']],
  ['Promotion advice', ['Managers']],
  ['Budget', ['HR', 'Managers']],
  ['Account number', ['Finance']],
  ['Sort code', ['Finance']],
  ['Balance', ['Finance']],
]);
const SKIPPED = ['Email'];

function choiceFor({ name, headers }: SampleSheet, stacked: boolean): SheetChoice {
  const columns = headers.map((header) => {
    const keys = KEYS_BY_COLUMN.get(header);
    return keys
      ? { name: header, action: 'encrypt' as const, keys }
      : { name: header, action: SKIPPED.includes(header) ? ('skip' as const) : ('copy' as const) };
  });
  return { name, columns, ...(stacked ? { renameAs: 'Accounts', stack: true, originColumn: 'Source' } : {}) };
}

/** Settings that are ready to publish: pay for HR, promotion advice for managers, and the regions' accounts stacked. */
export const sampleSettings = (made: { master: SampleMaster; file: FileRef }[]): Settings => ({
  version: 1,
  clone: { title: 'Shared with the team (made up)', portable: true },
  masters: made.map(({ master, file }) => ({
    ...file,
    sheets: master.sheets.map((sheet) => choiceFor(sheet, master.sheets.length > 1)),
  })),
  keys: ['HR', 'Managers', 'Finance'].map((name) => ({ name, kind: 'generated' })),
});
