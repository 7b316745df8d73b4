// The review is too wide for the sidebar. It opens in a dialog, whose answer reaches the sidebar through the user's cache.
import type { Handlers } from '../../shared/contract.ts';
import type { ReviewAnswer, ReviewPageData, SCREEN_INPUTS } from '../../shared/contract/screens.ts';
import { randomId } from '../google/execution.ts';
import { exclusively } from '../jobs/lock.ts';
import { dismissNotice } from '../memory/notices.ts';
import type { Setup } from '../memory/setups.ts';
import { showDialog } from './pages.ts';
import { review, savedSettings } from './publishing.ts';
import { standingOf } from './standing.ts';

const KEEP_SECONDS = 600;

const show = (setup: Setup, data: ReviewPageData, title: string) =>
  showDialog('review', { ...data, setup: setup.id }, title, 1000, 600);

export const screenHandlers: Handlers<keyof typeof SCREEN_INPUTS, Setup> = {
  pulse(_, setup) {
    const { stamp, draftTurn } = standingOf(setup);
    return { stamp, draftTurn };
  },
  dismissNotice: ({ notice }, setup) => exclusively(() => dismissNotice(setup, notice)),
  openReview({ settings, isImported }, setup) {
    const reviewed = review(setup, settings);
    if (reviewed.problems.length > 0) return { review: reviewed };
    const ticket = randomId();
    show(setup, { ticket, review: reviewed, isImported }, 'Review before you publish');
    return { review: reviewed, ticket };
  },
  answerReview({ ticket, answer }) {
    const cache = CacheService.getUserCache();
    cache.put(`answer:${ticket}`, JSON.stringify(answer), KEEP_SECONDS);
    return { isTaken: cache.get(`taken:${ticket}`) !== null };
  },
  takeAnswer({ ticket }) {
    const cache = CacheService.getUserCache();
    const answer = cache.get(`answer:${ticket}`);
    if (answer === null) return {};
    cache.put(`taken:${ticket}`, 'yes', KEEP_SECONDS);
    return { answer: JSON.parse(answer) as ReviewAnswer };
  },
  openViewAs: ({ person }, setup) => show(setup, { settings: savedSettings(setup), person }, 'View as'),
};
