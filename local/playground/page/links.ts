import { notify } from './notice.ts';
import { file, openFile, position, select } from './session.ts';

/** Opens a link to a spreadsheet here, at its sheet and cell. Any other link is only shown. */
export async function followLink(url: string): Promise<void> {
  const fileId = /^https:\/\/docs\.google\.com\/spreadsheets\/d\/([^/?#]+)/.exec(url)?.[1];
  if (!fileId) return notify(`The playground stays offline, so it did not open ${url}`);
  await openFile(fileId);
  if (file.value?.id !== fileId) return notify('That spreadsheet does not exist, or is not shared with you.');

  const [, gid = position.value.sheetId] = /[#?&]gid=(\d+)/.exec(url) ?? [];
  const [, letters = 'A', digits = 1] = /[#?&]range=([A-Z]+)(\d+)/.exec(url) ?? [];
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  if (/[#?&](gid|range)=/.test(url)) await select({ sheetId: Number(gid), row: Number(digits) - 1, column });
}
