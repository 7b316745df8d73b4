// The call by which the owner saves the reader page.
import { Nothing } from './basics.ts';

export const READER_FILE = 'reader.html';

/** The built file that holds the page gzipped, as base64url, so that HtmlService cannot damage its script. */
export const PACKED_READER = 'reader-packed';

export const READER_PAGE_INPUTS = { readerPage: Nothing };

export interface ReaderPageOutputs {
  readerPage: { packed: string };
}
