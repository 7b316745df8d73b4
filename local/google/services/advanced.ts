import { transmit, type Call } from '../api/call.ts';
import { asApiCall, GoogleJsonResponseException, Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';
import { JsonText } from '../realm.ts';
import { recordShape } from '../shapes.ts';

export interface Route {
  service: 'Sheets' | 'Drive';
  /** Any one of these will do. */
  scopes: string[];
  overQuota(): Refusal;
  answer(call: Call): unknown;
}

/** Carries a script's call of an advanced service: scopes, trace, traffic, latency and injected faults. */
export function send(execution: Execution, outgoing: Call, route: Route): JsonText {
  const { google } = execution;
  const isSheets = route.service === 'Sheets';
  execution.requireScope(outgoing.method, ...route.scopes);
  const { call, bytes } = transmit(outgoing);
  const fault = google.onCall?.({ service: route.service, ...call });
  if (fault === 'kill') execution.end('The execution was killed.');
  if (google.tracing) google.trace.push(call);
  if (isSheets) {
    google.traffic.calls += 1;
    google.traffic.sent += bytes;
    google.traffic.largestBody = Math.max(google.traffic.largestBody, bytes);
    execution.wait(google.latency);
  }
  const reply = asApiCall(call.method, () => {
    if (fault === 429) throw route.overQuota();
    if (fault === 500) throw new Refusal('Internal error encountered.', 500);
    return JSON.stringify(route.answer(call));
  });
  if (fault === 'lost') throw new GoogleJsonResponseException(call.method);
  if (isSheets) {
    google.traffic.received += Buffer.byteLength(reply);
    recordShape(call, bytes);
  }
  return new JsonText(reply);
}
