import { addressOf, transmit, type Call } from '../api/call.ts';
import { asApiCall, GoogleJsonResponseException, HttpResponseException, Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { internalError } from '../model/workload.ts';
import { JsonText } from '../realm.ts';
import { recordShape } from '../shapes.ts';

export interface Route {
  service: 'Sheets' | 'Drive';
  /** The call needs any one of these scopes. */
  scopes: string[];
  overQuota(): Refusal;
  answer(call: Call): unknown;
}

/** Carries a script's call of an advanced service: scopes, limits, trace, traffic, latency and injected faults. */
export function send(execution: Execution, outgoing: Call, route: Route): JsonText {
  const { google } = execution;
  const isSheets = route.service === 'Sheets';
  execution.requireScope(outgoing.method, ...route.scopes);
  const { call, bytes } = transmit(outgoing);
  if (addressOf(call).length > google.limits.addressCharacters)
    throw new Refusal('Limit Exceeded: URLFetch URL Length.');
  const fault = google.onCall?.({ service: route.service, ...call });
  if (fault === 'kill') execution.end('The execution was killed.');
  if (google.tracing) google.trace.push(call);
  if (isSheets) {
    google.traffic.calls += 1;
    google.traffic.sent += bytes;
    google.traffic.largestBody = Math.max(google.traffic.largestBody, bytes);
    execution.wait(google.latency);
  }
  const uncoded =
    typeof fault === 'object' && new GoogleJsonResponseException(call.method, undefined, fault.message);
  if (uncoded && !fault.applied) throw uncoded;
  const reply = asApiCall(call.method, () => {
    if (fault === 429) throw route.overQuota();
    if (fault === 500) throw internalError();
    return JSON.stringify(route.answer(call));
  });
  if (fault === 'lost') throw new GoogleJsonResponseException(call.method);
  if (uncoded) throw uncoded;
  const received = Buffer.byteLength(reply);
  if (received > google.limits.replyBytes) throw new HttpResponseException();
  if (isSheets) {
    google.traffic.received += received;
    recordShape(call, bytes);
  }
  return new JsonText(reply);
}
