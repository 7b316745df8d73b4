import type { PageData } from '../../shared/contract.ts';
import { deleteCopies } from '../google/copies.ts';
import { firstSetup } from '../memory/setups.ts';
import { hostId, startState } from './host.ts';
import { pageOf } from './pages.ts';
import { replyWith } from './reply.ts';

/** A call takes about a second at Google, so the page is served with the answer to its first one. */
export function showSidebar(
  wishes: Omit<PageData['sidebar'], 'start' | 'setup'> = {},
  setup = firstSetup(hostId()),
): void {
  const page = pageOf('sidebar', {
    ...wishes,
    setup: setup.id,
    start: replyWith<'start'>(() => startState(setup)),
  });
  SpreadsheetApp.getUi().showSidebar(page.setTitle('ColumnSeal'));
  deleteCopies();
}
