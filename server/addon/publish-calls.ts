import type { Handlers, PUBLISH_INPUTS } from '../../shared/contract.ts';
import { readBook } from '../google/book.ts';
import { exclusively } from '../jobs/lock.ts';
import { lastingSheets } from '../jobs/staging.ts';
import { GroupSet } from '../memory/groups.ts';
import { readStatus, updateStatus } from '../memory/status.ts';
import { listGroups } from '../publish/look.ts';
import { hostId, rememberSelection } from './host.ts';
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

const groupSet = (set: string) => new GroupSet(savedSettings(hostId()).clone.id ?? '', set);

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
  viewAs: (input) => ({ sheets: preview(hostId(), input) }),
  listGroups: (input) => ({
    groups: listGroups(planRefresh(hostId(), 'Until then the groups cannot be listed.'), input),
  }),
  confirmNotesSent({ set, ids }) {
    exclusively(() => groupSet(set).handOut(ids));
  },
  replaceGroupKey({ set, id }) {
    exclusively(() => {
      // A job that is under way would record the group as published, whichever key it had used.
      refuseWhileUnfinished(hostId());
      endJob(hostId(), 'publish');
      // With no checksum, the next scheduled run publishes whether or not a value has changed.
      updateStatus(hostId(), { checksum: undefined });
      groupSet(set).replaceKey(id);
    });
  },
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
