import { PACKED_READER, type ReaderPageOutputs } from '../../shared/contract/reader-page.ts';

export const readerPage = (): ReaderPageOutputs['readerPage'] => ({
  packed: HtmlService.createHtmlOutputFromFile(PACKED_READER).getContent(),
});
