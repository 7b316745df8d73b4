import type { Handlers, PUBLISH_INPUTS } from '../../shared/contract.ts';
import { readBook } from '../google/book.ts';
import { lastingSheets } from '../jobs/staging.ts';
import { readStatus, updateStatus } from '../memory/status.ts';
import { describeSheet } from '../publish/review.ts';
import { hostId, rememberSelection } from './host.ts';
import { exclusively, forgetResult, recordFailure } from './jobs.ts';
import { beginPublish, beginRefresh, review } from './publishing.ts';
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
  describeSheet,
  review: ({ settings }) => review(hostId(), settings),
  publish(input) {
    rememberSelection();
    return exclusively(() => beginPublish(hostId(), input));
  },
  refresh() {
    try {
      return exclusively(() => beginRefresh(hostId(), 'refresh'));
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
