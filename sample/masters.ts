import { accountSheets } from './accounts.ts';
import { staffSheet } from './staff.ts';
import type { SampleOptions, SampleSheet } from './table.ts';
import { vacancySheet } from './vacancies.ts';

export { LOCALES } from './locales.ts';
export { staffSheet, type SampleOptions, type SampleSheet };

export interface SampleMaster {
  id: string;
  title: string;
  sheets: SampleSheet[];
}

/** Ends the title of every generated spreadsheet. */
export const MADE_UP = '(made up)';

/** Staff, accounts and vacancies, with `rows` rows in every sheet. Throws for an unknown locale or a bad size. */
export const sampleMasters = (options: SampleOptions): SampleMaster[] => [
  { id: 'sample-staff', title: `Staff ${MADE_UP}`, sheets: [staffSheet(options)] },
  { id: 'sample-accounts', title: `Accounts ${MADE_UP}`, sheets: accountSheets(options) },
  { id: 'sample-vacancies', title: `Vacancies ${MADE_UP}`, sheets: [vacancySheet(options)] },
];
