// The spreadsheet that the sidebar is open in.
import type { StartState } from '../../shared/contract.ts';
import { collecting, Failure } from '../../shared/failure.ts';
import { viewOf } from '../../shared/reveal/clone.ts';
import { readBook } from '../google/book.ts';
import { installedReaderUrl, installedValue } from '../google/installation.ts';
import { applyBatch } from '../google/sheets.ts';
import { rememberedKeys, withRemembered } from '../memory/keys.ts';
import { describePlace, findLastCell, markLastCell, type CellPlace } from '../memory/last-cell.ts';
import { recallSettings } from '../memory/settings.ts';
import { listSetups, scopeOf, inSetup, type Setup } from '../memory/setups.ts';
import { readStatus, type Status } from '../memory/status.ts';
import { withdrawnKeys } from '../memory/withdrawn.ts';
import { cloneOf } from '../reveal/clone.ts';
import { isSilent, nextRunAt, overdueSince } from './due.ts';
import { mayNeedConfirming } from './picked-files.ts';
import { teamState } from './invitations.ts';
import { unfinishedJobs } from './jobs.ts';
import { notePresence } from './owner-removal.ts';
import { isPickerReady } from './picker.ts';
import { standBy } from './standby.ts';
import { standingOf } from './standing.ts';

export const hostId = (): string => SpreadsheetApp.getActiveSpreadsheet().getId();

export function selection(): (CellPlace & { sheetName: string }) | undefined {
  const cell = SpreadsheetApp.getCurrentCell();
  if (!cell) return undefined;
  const sheet = cell.getSheet();
  return {
    sheetId: sheet.getSheetId(),
    sheetName: sheet.getName(),
    row: cell.getRow() - 1,
    column: cell.getColumn() - 1,
  };
}

function readerAddress(): Pick<StartState, 'readerUrl' | 'badReaderUrl'> {
  const readerUrl = installedReaderUrl();
  return readerUrl ? { readerUrl } : installedValue('READER_URL') ? { badReaderUrl: true } : {};
}

type FromHost = Pick<
  StartState,
  'host' | 'hostUnconfirmed' | 'clone' | 'published' | 'draft' | 'rejected' | 'lastCell'
>;

function readHost(setup: Setup): FromHost {
  const id = setup.hostId;
  const host = readBook({ id });
  const clone = cloneOf(host);
  const lastCell = collecting([], () => findLastCell(host));
  return {
    host: { id, title: host.title },
    clone: clone.layouts.length > 0 ? viewOf(clone, withRemembered([])) : undefined,
    ...recallSettings(host, setup),
    lastCell: lastCell && describePlace(host, lastCell),
  };
}

function readHostIfConfirmed(setup: Setup): FromHost {
  const id = setup.hostId;
  try {
    return readHost(setup);
  } catch (error) {
    if (!mayNeedConfirming(error)) throw error;
    const title = SpreadsheetApp.getActiveSpreadsheet().getName();
    return { host: { id, title }, hostUnconfirmed: true, rejected: false };
  }
}

const isTroubled = (status: Status) =>
  status.lastRun?.outcome === 'failed' || overdueSince(status) !== undefined;

/** Everything that the sidebar needs in order to open. */
export const startState = (setup: Setup): StartState => inSetup(setup, () => stateOf(setup));

function stateOf(setup: Setup): StartState {
  standBy(setup);
  notePresence(setup);
  const status = readStatus(setup);
  const { schedule, lastRun, unsavedKeys = [] } = status;
  const fromHost = readHostIfConfirmed(setup);
  return {
    ...fromHost,
    ...standingOf(setup, status),
    ...teamState(setup, fromHost.published),
    withdrawn: withdrawnKeys(fromHost.published?.clone.id, scopeOf(setup)),
    setup: setup.id,
    setups: listSetups(setup.hostId).map(({ id, name }) => ({
      id,
      name,
      needsAttention: isTroubled(id === setup.id ? status : readStatus({ ...setup, id })),
    })),
    pickerReady: isPickerReady(),
    ...readerAddress(),
    ...(installedValue('LISTED') === 'true' && { listed: true }),
    isImported: fromHost.draft && status.isImported,
    unsavedKeys,
    schedule: schedule?.every,
    scheduleTime: schedule?.time,
    nextRunAt: nextRunAt(status),
    overdueSince: overdueSince(status),
    isSilent: isSilent(status) || undefined,
    lastRun,
    jobs: unfinishedJobs(setup),
    rememberedKeys: rememberedKeys(),
  };
}

/** A convenience, so its failure stops nothing. */
export function rememberSelection(): void {
  const place = selection();
  if (place) collecting([], () => applyBatch({ id: hostId() }, markLastCell(place)));
}

export function goToLastCell(): void {
  const place = findLastCell({ id: hostId() });
  const sheet = SpreadsheetApp.getActiveSpreadsheet()
    .getSheets()
    .find((candidate) => candidate.getSheetId() === place?.sheetId);
  if (!place || !sheet) throw new Failure('not-found', 'That cell has been deleted.');
  sheet.getRange(place.row + 1, place.column + 1).activate();
}
