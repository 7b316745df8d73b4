// Finds the clone that a link names, after mail programs have wrapped or rewritten it. A key needs none of this: it has
// only letters and digits, which they leave alone, and a checksum.

/** The length of the ids that Google gives spreadsheets. Only that shows where a wrapped id ends. */
const ID_CHARACTERS = 44;
/** A link may pass through several scanners, and each encodes it again. */
const MOST_LAYERS = 4;

const LINE_BREAK = /[ \r]{0,2}\n[\s>]*/g;

const character = (_: string, code: string) => String.fromCharCode(parseInt(code, 16));

/** A mail's source ends a wrapped line with "=", and writes "=" itself as "=3D". */
const withoutQuotedPrintable = (text: string) =>
  /(?:id|key|\?\w{1,9})=3D/.test(text.replace(/=\r?\n/g, ''))
    ? text.replace(/=\r?\n/g, '').replace(/=3D/g, '=')
    : text;

/** Proofpoint's second form has "-" for "%" and "_" for "/". Its third has "*" for "#", and ends with "__;". */
const withoutProofpoint = (text: string) =>
  text
    .replace(/\bu=https?-3A[^\s&]*/g, (link) =>
      link.replace(/-([0-9A-F]{2})|_/g, (_, code) => (code ? `%${code}` : '/')),
    )
    .replace(/\/v3\/__(\S{0,999}?)__;/g, (_, link: string) => `/${link.replace(/\*/g, '#')} `);

/** Undoes Safe Links, Google's redirects, Proofpoint, HTML's "&amp;" and an encoded "#". */
function restored(text: string): string {
  let plain = text;
  for (let layer = 0; layer < MOST_LAYERS; layer++)
    plain = withoutProofpoint(plain.replace(/&amp;/g, '&')).replace(/%([2-7][0-9a-f])/gi, character);
  return plain;
}

const ID_IN_LINK = /(?:\/spreadsheets\/(?:u\/\d+\/)?d\/|:\/\/\S{0,999}?#id=)([\w-]+)(&key=|\/)?/;

/** The id in the first link to a spreadsheet, or to the reader page. */
export function cloneIdIn(pasted: string): string | undefined {
  const text = withoutQuotedPrintable(pasted);
  const asWritten = ID_IN_LINK.exec(restored(text))?.[1];
  const [, joined = '', ending] = ID_IN_LINK.exec(restored(text.replace(LINE_BREAK, ''))) ?? [];
  if (asWritten?.length === ID_CHARACTERS) return asWritten;
  if (ending) return joined;
  // Nothing marks the end of this id, so joining the lines may have added the next line's first word to it.
  return joined.length >= ID_CHARACTERS
    ? joined.slice(0, ID_CHARACTERS)
    : (asWritten ?? (joined || undefined));
}
