// Checks that a call comes from a page and not a formula, and runs as the account that opened the page.
import { Failure } from '../../shared/failure.ts';
import { severalAccounts } from '../../shared/platform-errors.ts';
import { randomId } from '../google/execution.ts';
import { readRecord, writeRecord } from '../google/properties.ts';
import { getSpreadsheet } from '../google/sheets.ts';

const OPENER = 'opener';

/** A random id for the user. Each page carries it, and sends it back with its calls. */
export function openerId(): string {
  const stored = readRecord<string>(OPENER);
  if (stored !== undefined) return stored;
  const id = randomId();
  writeRecord(OPENER, id);
  return id;
}

/**
 * With several accounts signed in, Google can run a page's calls as the first of them, with that account's keys and
 * files.
 */
export function requireOpener(id: string): void {
  if (readRecord<string>(OPENER) === id) return;
  // Forgetting everything erases the id too, and that looks the same from here.
  const { code, message } = severalAccounts();
  throw new Failure(code, `${message} If you chose Forget everything, just open ColumnSeal again.`);
}

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

/** A formula's arguments are text, numbers, dates and arrays. None of those has this property. */
const isFromPage = (proof: unknown) =>
  (proof as { fromPage?: unknown } | null | undefined)?.fromPage === true;

/**
 * Whether this execution can use a service that needs a permission, which a formula never can. Listing triggers is
 * tried first because it spends no quota. The user may have withheld that permission, so a read is tried next.
 */
const holdsPermission = () =>
  succeeds(() => ScriptApp.getProjectTriggers()) ||
  succeeds(() => getSpreadsheet({ id: SpreadsheetApp.getActiveSpreadsheet().getId() }, 'spreadsheetId'));

/**
 * Any editor can type `=call(…)` into a cell, where it would run with the owner's stored keys and settings.
 * A formula has no user interface, but Google does not promise that `getUi()` throws there. So the caller must also
 * do something that a formula cannot: pass an object, as the pages do, or use a permission.
 */
export function refuseFormula(proof: unknown): void {
  SpreadsheetApp.getUi();
  if (!isFromPage(proof) && !holdsPermission())
    throw new Error('ColumnSeal cannot be used in a formula. Open it from the Extensions menu.');
}
