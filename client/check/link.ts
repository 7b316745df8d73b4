// Opens a scratch clone in the hosted page itself, which tries its address, its API key and Google's sharing at once.
import { CHECK_FRAME, type LinkOutcome } from '../../shared/contract/reader-page.ts';
import { expectSame, failedFinding, Mismatch, type ProbeResult } from '../../shared/self-check.ts';
import { call } from '../bridge.ts';

const TITLE = 'The hosted reader page opens a clone by its link';
/** Longer than the page waits for a busy Google. */
const MOST_MILLISECONDS = 120_000;

const CURES: Partial<Record<string, string>> = {
  silent:
    'The page did not answer. Check that READER_URL opens it, that it is of this release, and that its host allows frames.',
  'no-api': 'The page has no API key. Deploy with --api-key, and host the folder that this writes.',
  refused:
    "Google refused the page's API key. Enable the Sheets API in the key's project, and allow the page's website.",
  'no-access': 'Google did not let the page read a spreadsheet that is shared by link.',
  offline: 'The page could not reach the Sheets API.',
  busy: "The quota of the API key's project is used up.",
};

async function openInFrame(link: string): Promise<LinkOutcome> {
  const frame = Object.assign(document.createElement('iframe'), {
    name: CHECK_FRAME,
    hidden: true,
    src: link,
  });
  const done = new AbortController();
  const outcome = await new Promise<LinkOutcome>((settle) => {
    const hear = ({ source, data }: MessageEvent<LinkOutcome>) =>
      source === frame.contentWindow && settle(data);
    addEventListener('message', hear, { signal: done.signal });
    setTimeout(() => settle({ code: 'silent' }), MOST_MILLISECONDS);
    document.body.append(frame);
  });
  done.abort();
  frame.remove();
  return outcome;
}

/** With no hosted page there is nothing to check. */
export async function probeLink(): Promise<ProbeResult[]> {
  try {
    const { link, rows } = await call('makeCheckLink', {});
    if (!link) return [];
    const outcome = await openInFrame(link);
    if ('code' in outcome)
      throw new Mismatch(CURES[outcome.code] ?? `The page could not open it (${outcome.code}).`);
    expectSame('What the page read', outcome, { rows, problems: 0 });
    return [{ title: TITLE, passed: true }];
  } catch (error) {
    return [failedFinding(TITLE, error)];
  }
}
