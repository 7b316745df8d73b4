import type { PageData } from '../../shared/contract.ts';
import { startState } from './host.ts';
import { pageOf } from './pages.ts';
import { replyWith } from './reply.ts';

/** A call takes about a second at Google, so the page is served with the answer to its first one. */
export function showSidebar(wishes: Omit<PageData['sidebar'], 'start'> = {}): void {
  const page = pageOf('sidebar', { ...wishes, start: replyWith<'start'>(startState) });
  SpreadsheetApp.getUi().showSidebar(page.setTitle('ColumnSeal'));
}
