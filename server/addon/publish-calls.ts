import type { Handlers, PUBLISH_INPUTS } from '../../shared/contract.ts';
import { readBook } from '../google/book.ts';
import { exclusively } from '../jobs/lock.ts';
import { lastingSheets } from '../jobs/staging.ts';
import { readStatus, updateStatus } from '../memory/status.ts';
import { hostId, rememberSelection } from './host.ts';
import { forgetResult, recordFailure } from './jobs.ts';
import { beginPublish, beginRefresh, describe, review } from './publishing.ts';
import { setSchedule } from './schedule.ts';

export const publishHandlers: Handlers<keyof typeof PUBLISH_INPUTS> = {
  listSheets({ id }) {
    const book = readBook({ id });
    return {
      id,
      title: book.title,
      sheets: lastingSheets(book).map(({ sheetId, title, isGrid }) => ({ sheetId, name: title, isGrid })),
    };
  },
  describeSheet: (input) => describe(hostId(), input),
  review: ({ settings }) => review(hostId(), settings),
  publish(input) {
    rememberSelection();
    return exclusively(() => beginPublish(hostId(), input));
  },
  refresh() {
    try {
      return exclusively(() => beginRefresh(hostId()));
    } catch (error) {
      recordFailure(hostId(), false, error);
      throw error;
    }
  },
  confirmKeysSaved({ names }) {
    forgetResult(hostId());
    updateStatus(hostId(), {
      unsavedKeys: readStatus(hostId()).unsavedKeys?.filter((name) => !names.includes(name)),
    });
  },
  setSchedule: ({ every }) => setSchedule(hostId(), every),
};
