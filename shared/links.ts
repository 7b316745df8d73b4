import { Failure, type MasterCells } from './failure.ts';

export interface Link {
  id: string;
  /** The sheet that the link points at. */
  sheetId?: number;
}

const baseOf = (id: string) => `https://docs.google.com/spreadsheets/d/${encodeURIComponent(id)}`;

export const linkTo = (id: string): string => `${baseOf(id)}/edit`;

export const linkToCells = ({ id, sheetId, range }: MasterCells): string =>
  `${linkTo(id)}#gid=${sheetId}${range ? `&range=${range}` : ''}`;

/** Downloads the spreadsheet as .xlsx, for anyone who may view it. */
export const downloadLinkTo = (id: string): string => `${baseOf(id)}/export?format=xlsx`;

/** Opens a clone in the hosted reader page. A browser sends nothing of what follows the "#". */
export const personalLink = (readerUrl: string, cloneId: string, key?: string): string =>
  `${readerUrl.replace(/#.*/, '')}#id=${encodeURIComponent(cloneId)}${key ? `&key=${key}` : ''}`;

/** Reads a spreadsheet's link or its bare id. Throws `bad-link` on anything else. */
export function parseLink(pasted: string): Link {
  const text = pasted.trim();
  if (/\/spreadsheets\/(u\/\d+\/)?d\/e\//.test(text)) {
    throw new Failure(
      'bad-link',
      'That is a "Publish to web" link. Open the spreadsheet itself, and copy the link from the address bar.',
    );
  }
  const id = (/\/(?:spreadsheets|file)\/(?:u\/\d+\/)?d\/([\w%.-]+)/.exec(text) ??
    /\.google\.com\/.*[?&]id=([\w-]+)/.exec(text) ??
    /^([\w-]+)$/.exec(text))?.[1];
  if (!id) {
    throw new Failure(
      'bad-link',
      'That is not a link to a spreadsheet. Open the spreadsheet, and copy the link from the address bar.',
    );
  }
  const gid = /[#?&]gid=(\d+)/.exec(text)?.[1];
  return { id: id.replace(/%20/g, ' '), ...(gid ? { sheetId: Number(gid) } : {}) };
}
