import type { Handlers, PUBLISH_INPUTS } from '../../shared/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { exclusively } from '../jobs/lock.ts';
import { lastingSheets } from '../jobs/staging.ts';
import type { Setup } from '../memory/setups.ts';
import { readStatus, updateStatus } from '../memory/status.ts';
import { readMasterBook } from '../publish/read/masters.ts';
import { isPause } from '../publish/read/pausing.ts';
import { withNextFiles } from '../publish/show/next-files.ts';
import { areStale, noteTurn } from './drafts.ts';
import { rememberSelection } from './host.ts';
import { forgetResult, isUnfinishedReview, recordFailure } from './jobs.ts';
import { changeKeys, peopleHandlers } from './people.ts';
import {
  beginPublish,
  beginRefresh,
  describe,
  confirmNotesSent,
  groupsOf,
  preview,
  refuseWhileUnfinished,
  review,
  savedMaster,
} from './publishing.ts';
import { setSchedule } from './schedule.ts';

export const publishHandlers: Handlers<keyof typeof PUBLISH_INPUTS, Setup> = {
  ...peopleHandlers,
  listSheets({ id }, setup) {
    const book = readMasterBook({ id, sheets: [] }, () => savedMaster(setup, id));
    return {
      id,
      title: book.title,
      sheets: lastingSheets(book).map(({ sheetId, title, isGrid }) => ({ sheetId, name: title, isGrid })),
    };
  },
  describeSheet: (input, setup) => describe(setup, input),
  addNextFiles: (input) => ({ settings: withNextFiles(input) }),
  review: ({ settings }, setup) => review(setup, settings),
  viewAs: (input, setup) => ({ sheets: preview(setup, input) }),
  listGroups: (input, setup) => ({
    groups: groupsOf(setup, input),
  }),
  confirmNotesSent(input, setup) {
    exclusively(() => confirmNotesSent(setup, input));
  },
  replaceGroupKey: ({ set, id }, setup) => changeKeys(setup, set, (stored) => stored.replaceKey(id)),
  publish(input, setup) {
    rememberSelection();
    return exclusively(() => {
      if (areStale(readStatus(setup), input))
        throw new Failure(
          'changed',
          'A colleague, or another window, has changed these choices since your review. Nothing was published. Review them again.',
        );
      const step = beginPublish(setup, input);
      noteTurn(setup, input.turn);
      return step;
    });
  },
  refresh(_, setup) {
    // No run has failed, and the refusal ends with that publish, so it is not kept as the last run.
    if (isUnfinishedReview(setup)) refuseWhileUnfinished(setup);
    try {
      return exclusively(() => beginRefresh(setup));
    } catch (error) {
      if (!isPause(error)) recordFailure(setup, false, error);
      throw error;
    }
  },
  confirmKeysSaved({ names }, setup) {
    forgetResult(setup);
    updateStatus(setup, {
      unsavedKeys: readStatus(setup).unsavedKeys?.filter((name) => !names.includes(name)),
    });
  },
  setSchedule: (input, setup) => setSchedule(setup, input),
};
