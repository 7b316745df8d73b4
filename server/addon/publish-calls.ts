import type { Handlers, PUBLISH_INPUTS } from '../../shared/contract.ts';
import { readBook } from '../google/book.ts';
import { exclusively } from '../jobs/lock.ts';
import { lastingSheets } from '../jobs/staging.ts';
import { GroupSet } from '../memory/groups.ts';
import type { Setup } from '../memory/setups.ts';
import { readStatus, updateStatus } from '../memory/status.ts';
import { listGroups } from '../publish/look.ts';
import { rememberSelection } from './host.ts';
import { endJob, forgetResult, recordFailure } from './jobs.ts';
import {
  beginPublish,
  beginRefresh,
  describe,
  planRefresh,
  preview,
  refuseWhileUnfinished,
  review,
  savedSettings,
} from './publishing.ts';
import { setSchedule } from './schedule.ts';

const groupSet = (setup: Setup, set: string) => new GroupSet(savedSettings(setup).clone.id ?? '', set);

export const publishHandlers: Handlers<keyof typeof PUBLISH_INPUTS, Setup> = {
  listSheets({ id }) {
    const book = readBook({ id });
    return {
      id,
      title: book.title,
      sheets: lastingSheets(book).map(({ sheetId, title, isGrid }) => ({ sheetId, name: title, isGrid })),
    };
  },
  describeSheet: (input, setup) => describe(setup, input),
  review: ({ settings }, setup) => review(setup, settings),
  viewAs: (input, setup) => ({ sheets: preview(setup, input) }),
  listGroups: (input, setup) => ({
    groups: listGroups(planRefresh(setup, 'Until then the groups cannot be listed.'), input),
  }),
  confirmNotesSent({ set, ids }, setup) {
    exclusively(() => groupSet(setup, set).handOut(ids));
  },
  replaceGroupKey({ set, id }, setup) {
    exclusively(() => {
      // A job that is under way would record the group as published, whichever key it had used.
      refuseWhileUnfinished(setup);
      endJob(setup, 'publish');
      updateStatus(setup, { isBehind: true });
      groupSet(setup, set).replaceKey(id);
    });
  },
  publish(input, setup) {
    rememberSelection();
    return exclusively(() => beginPublish(setup, input));
  },
  refresh(_, setup) {
    try {
      return exclusively(() => beginRefresh(setup));
    } catch (error) {
      recordFailure(setup, false, error);
      throw error;
    }
  },
  confirmKeysSaved({ names }, setup) {
    forgetResult(setup);
    updateStatus(setup, {
      unsavedKeys: readStatus(setup).unsavedKeys?.filter((name) => !names.includes(name)),
    });
  },
  setSchedule: ({ every }, setup) => setSchedule(setup, every),
};
