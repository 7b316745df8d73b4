// The address of a request to the Sheets API, and what Google's refusals mean to a reader.
import * as v from 'valibot';
import { Failure } from '../failure.ts';
import { parseJson } from '../format/bytes.ts';
import { labels } from '../language/words.ts';
import type { Query } from './requests.ts';

const Refusal = v.object({
  error: v.object({
    status: v.optional(v.string()),
    details: v.optional(v.array(v.object({ reason: v.optional(v.string()) })), []),
  }),
});

/** For a refusal that trying again would not mend. */
export function failureOf(status: number, body: string): Failure {
  const { link } = labels;
  const refusal = v.safeParse(Refusal, parseJson(body));
  // Google did not write this. It may be a network's sign-in page.
  if (!refusal.success) return new Failure('offline', link.offline.text);
  const { error } = refusal.output;
  // Google gives a reason when the fault is with the API key or its project, and none when it is with the file.
  if (error.details.some(({ reason }) => reason)) return new Failure('refused', link.pageKey.text);
  if (status === 404) return new Failure('not-found', link.gone.text);
  if (error.status === 'INVALID_ARGUMENT') return new Failure('sheet-missing', link.updating.text);
  return new Failure('no-access', link.notShared);
}

/** `api` is the Sheets API's address, with the API key as its query. */
export function requestUrl(api: string, cloneId: string, { fields, ranges }: Query): string {
  const [base, key] = api.split('?');
  const query = [key, 'prettyPrint=false', `fields=${fields}`];
  return `${base}${encodeURIComponent(cloneId)}?${[...query, ...ranges.map((range) => `ranges=${encodeURIComponent(range)}`)].join('&')}`;
}
