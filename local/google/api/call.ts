/** One call of an advanced service, in the terms of the REST API under it. */
export interface Call {
  method: string;
  params: Record<string, unknown>;
  body?: unknown;
}

/** A call as it arrives at Google: a copy made through JSON, with its body's size in bytes. */
export function transmit({ method, params, body }: Call): { call: Call; bytes: number } {
  const call: Call = { method, params: JSON.parse(JSON.stringify(params)) as Call['params'] };
  if (body === undefined || body === null) return { call, bytes: 0 };
  const text = JSON.stringify(body);
  return { call: { ...call, body: JSON.parse(text) }, bytes: Buffer.byteLength(text) };
}
