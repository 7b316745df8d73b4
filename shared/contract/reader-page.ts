// The reader page: the call by which the owner saves it, and what its hosted copy is told.
import { Nothing } from './basics.ts';

export const READER_FILE = 'reader.html';

/** The built file that holds the page gzipped, as base64url, so that HtmlService cannot damage its script. */
export const PACKED_READER = 'reader-packed';

export const READER_PAGE_INPUTS = { readerPage: Nothing };

export interface ReaderPageOutputs {
  readerPage: { packed: string };
}

/** What `deploy` tells the script, under the names of the script properties that would override it. */
export type Deployed = { READER_URL?: string; LISTED?: 'true' };

/** The only address that the hosted page may reach. */
export const SHEETS_API = 'https://sheets.googleapis.com/v4/spreadsheets/';

/** The meta tag by which a hosted page knows the Sheets API's address, with the API key as its query. */
export const API_META = 'columnseal-api';

/** The name of the frame in which the installation check opens the hosted page, and what the page answers. */
export const CHECK_FRAME = 'columnseal-check';
export type LinkOutcome = { rows: number; problems: number } | { code: string };

/** The element of the page that holds the workbook worker's script, gzipped, as base64url. */
export const WORKBOOK_SCRIPT_ID = 'workbook-script';
