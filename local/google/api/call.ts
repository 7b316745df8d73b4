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

/** Roughly the URL that a Sheets call would have. It is used only to check the limit on a URL's length. */
export function addressOf({ method, params: { spreadsheetId = '', ...query } }: Call): string {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().map((value) => `${name}=${encodeURIComponent(String(value))}`),
  );
  const action = method.replace('sheets.spreadsheets.', '');
  return `https://sheets.googleapis.com/v4/spreadsheets/${String(spreadsheetId)}/${action}?${pairs.join('&')}`;
}
