// A scratch clone that is shared by link, for the check's dialog to open in the hosted page.
import { Failure } from '../../shared/failure.ts';
import { personalLink } from '../../shared/links.ts';
import type { CheckOutputs } from '../../shared/self-check.ts';
import { installedReaderUrl, installedValue } from '../google/installation.ts';
import { shareByLink } from '../google/permissions.ts';
import { Rehearsal, ROWS } from './rehearsal.ts';
import { Scratch } from './scratch.ts';

/** The clone holds only the check's made-up values. It stays until the check next trashes its scratch files. */
export function makeCheckLink(): CheckOutputs['makeCheckLink'] {
  const readerUrl = installedReaderUrl();
  if (!readerUrl && (installedValue('READER_URL') ?? installedValue('LISTED')))
    throw new Failure('bad-settings', "READER_URL must be the reader page's address, and start with https.");
  if (!readerUrl) return { rows: 0 };
  const rehearsal = new Rehearsal(new Scratch());
  rehearsal.publish(ROWS, { portable: true });
  if ('refused' in shareByLink(rehearsal.clone.file))
    throw new Failure(
      'refused',
      'Google does not let this account share by link. Its readers can use their links only with a download.',
    );
  const { cloneId, keys } = rehearsal.access;
  return { link: personalLink(readerUrl, cloneId, keys[0]), rows: ROWS.length - 1 };
}
