import type { Access, Handlers, REVEAL_INPUTS, SelectedRow } from '../../shared/contract.ts';
import { forgetKeys, rememberKeys, withRemembered } from '../memory/keys.ts';
import { readClone, viewOf } from '../reveal/clone.ts';
import { createRevealJob } from '../reveal/job.ts';
import { readPage, revealRow } from '../reveal/private.ts';
import { hostId, selection } from './host.ts';
import { beginJob, exclusively } from './jobs.ts';
import { closeDialog, showViewer } from './pages.ts';

const fullAccess = ({ cloneId, keys }: Access): Access => ({ cloneId, keys: withRemembered(keys) });

/** The sidebar asks often, so the sheet is read only when the selection has moved to another row. */
function readSelectedRow(keys: string[], known: string): SelectedRow {
  const place = selection();
  const at = place ? `${place.sheetId}:${place.row}` : '';
  if (!place || at === known || place.row === 0) return { at };
  return { at, row: revealRow({ id: hostId() }, place.sheetName, place.row, withRemembered(keys)) };
}

export const revealHandlers: Handlers<keyof typeof REVEAL_INPUTS> = {
  inspectClone: ({ cloneId, keys }) => viewOf(readClone(cloneId), withRemembered(keys)),
  readPage: (input) => readPage({ ...input, access: fullAccess(input.access) }),
  readSelectedRow: ({ keys, known }) => readSelectedRow(keys, known),
  reveal: ({ access, target }) =>
    exclusively(() =>
      beginJob(hostId(), 'reveal', undefined, () => ({
        kind: 'reveal',
        job: createRevealJob(fullAccess(access), target),
      })),
    ),
  openViewer: showViewer,
  closeDialog,
  rememberKeys,
  forgetKeys: ({ ids }) => forgetKeys(ids),
};
