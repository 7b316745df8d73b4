import type {
  CloneWithKeys,
  Handlers,
  Input,
  Outputs,
  REVEAL_INPUTS,
  SelectedRow,
  ViewerData,
} from '../../shared/contract.ts';
import { collecting } from '../../shared/failure.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { exclusively } from '../jobs/lock.ts';
import { forgetKeys, withRemembered } from '../memory/keys.ts';
import { firstSetup } from '../memory/setups.ts';
import { readSealedClone } from '../reveal/clone.ts';
import { createRevealJob } from '../reveal/job.ts';
import { readPage } from '../reveal/private.ts';
import { digestOfRow, revealRow } from '../reveal/selected-row.ts';
import { prepareView, rememberKeys } from '../reveal/unlock.ts';
import { hostId, selection } from './host.ts';
import { beginJob } from './jobs.ts';
import { closeDialog, showViewer } from './pages.ts';

const fullAccess = ({ cloneId, keys }: CloneWithKeys): CloneWithKeys => ({
  cloneId,
  keys: withRemembered(keys),
});

/** The sidebar asks often, so the sheet is read only when the selection has moved or the row has changed. */
function readSelectedRow(keys: string[], known: string): SelectedRow {
  const place = selection();
  const at = place ? `${place.sheetId}:${place.row}:${digestOfRow(place.sheetName, place.row)}` : '';
  if (!place || at === known || place.row === 0) return { at };
  return { at, row: revealRow({ id: hostId() }, place.sheetName, place.row, withRemembered(keys)) };
}

function unlock({ cloneId, keys, held, remember }: Input<'unlock'>): Outputs['unlock'] {
  const clone = readSealedClone(cloneId);
  const { view, first } = prepareView(clone, withRemembered([...keys, ...held]));
  const working = keys.filter((_, index) => view.used[index]);
  if (working.length === 0) return { view };
  const data: ViewerData = { cloneId, keys: [...new Set([...held, ...working])], view, first };
  const rememberedKeys = remember ? rememberKeys(clone, data.keys) : undefined;
  showViewer(data);
  return { view, rememberedKeys };
}

/** If the clone cannot be read just now, the view opens all the same, tries again and says why. */
function openViewer(access: CloneWithKeys): void {
  const prepared = collecting([], () =>
    prepareView(readSealedClone(access.cloneId), withRemembered(access.keys)),
  );
  showViewer({ ...access, ...prepared });
}

export const revealHandlers: Handlers<keyof typeof REVEAL_INPUTS> = {
  inspectClone: ({ cloneId, keys }) => viewOf(readSealedClone(cloneId), withRemembered(keys)),
  unlock,
  readPage: (input) => readPage({ ...input, access: fullAccess(input.access) }),
  readSelectedRow: ({ keys, known }) => readSelectedRow(keys, known),
  reveal: ({ access, target }) =>
    exclusively(() =>
      beginJob(firstSetup(hostId()), 'reveal', undefined, () => ({
        kind: 'reveal',
        job: createRevealJob(fullAccess(access), target),
      })),
    ),
  openViewer,
  closeDialog,
  rememberKeys: ({ cloneId, keys }) => rememberKeys(readSealedClone(cloneId), keys),
  forgetKeys: ({ ids }) => forgetKeys(ids),
};
