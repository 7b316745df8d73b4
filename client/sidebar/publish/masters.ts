import { signal } from '@preact/signals';
import type { Outputs } from '../../../shared/contract.ts';
import { at, Failure } from '../../../shared/failure.ts';
import type { Link } from '../../../shared/links.ts';
import { distinctNames } from '../../../shared/plan/names.ts';
import { choiceByPattern } from '../../../shared/plan/tabs.ts';
import { explainError } from '../../../shared/platform-errors.ts';
import { outputNameOf, type Settings } from '../../../shared/settings.ts';
import { withoutExtension } from '../../../shared/wording.ts';
import { call } from '../../bridge.ts';
import { keepDescription } from './descriptions.ts';
import { edit, flushDraft, settings, type SheetRef } from './draft.ts';

export type MasterSheet = Outputs['listSheets']['sheets'][number];

/** The sheets of each master that has been looked into, by its id. */
export const sheetLists = signal(new Map<string, MasterSheet[]>());

export async function listSheets(id: string): Promise<Outputs['listSheets']> {
  const master = await call('listSheets', { id });
  sheetLists.value = new Map(sheetLists.value).set(id, master.sheets);
  return master;
}

/**
 * The choices of sheets that were unticked, so that ticking one again restores them. The server does the same for
 * sheets that were published.
 */
const setAside: Settings['masters'] = [];

/** A master goes with its last sheet. */
export function removeSheets(refs: SheetRef[]): void {
  edit((copy) => {
    const gone = refs.map(({ master, sheet }) => at(at(copy.masters, master).sheets, sheet));
    for (const master of copy.masters) {
      setAside.unshift({ ...master, sheets: master.sheets.filter((choice) => gone.includes(choice)) });
      master.sheets = master.sheets.filter((choice) => !gone.includes(choice));
    }
    copy.masters = copy.masters.filter(({ sheets }) => sheets.length > 0);
  });
}

export async function addSheet(
  masterId: string,
  { sheetId, name }: Pick<MasterSheet, 'sheetId' | 'name'>,
): Promise<void> {
  const earlier =
    choiceByPattern(settings.value, masterId, { sheetId, title: name }) ??
    setAside
      .flatMap(({ id, sheets }) => (id === masterId ? sheets : []))
      .find((choice) => choice.sheetId === sheetId);
  const described = await call('describeSheet', {
    masterId,
    choice: earlier ?? { name, sheetId },
  });
  const { choice } = described;
  keepDescription(masterId, choice, described);
  const keys = settings.value.keys?.map((key) => key.name) ?? [];
  for (const entry of choice.columns ?? []) entry.keys &&= entry.keys.filter((key) => keys.includes(key));
  edit(({ masters }) => {
    const sheets = masters.find(({ id }) => id === masterId)?.sheets;
    if (!sheets || sheets.some((sheet) => sheet.sheetId === sheetId)) return;
    // Give the sheet a name that is free in the clone, since two masters often both have a "Sheet1".
    const free = distinctNames(
      [...masters.flatMap((master) => master.sheets.map(outputNameOf)), outputNameOf(choice)],
      (text) => text.toLowerCase(),
    ).pop();
    sheets.push(
      earlier || choice.stack || free === outputNameOf(choice) ? choice : { ...choice, renameAs: free },
    );
  });
}

export const cloneTitleFor = (name: string): string => `${withoutExtension(name)} (shared)`;

/** Adds a master with the sheet that its link points at, or else its first. */
async function addMaster({ id, sheetId }: Link): Promise<void> {
  const { title, sheets } = await listSheets(id);
  if (!settings.value.masters.some((master) => master.id === id))
    edit(({ masters, clone }) => {
      if (masters.length === 0 && clone.id === undefined) clone.title ??= cloneTitleFor(title);
      masters.push({ id, title, sheets: [] });
    });
  const sheet =
    sheets.find((candidate) => candidate.sheetId === sheetId) ?? sheets.find(({ isGrid }) => isGrid);
  try {
    if (sheet) await addSheet(id, sheet);
  } finally {
    // A master with other tabs stays, so that one of those can be chosen instead.
    if (sheets.length === 1)
      edit(
        (copy) =>
          (copy.masters = copy.masters.filter((master) => master.id !== id || master.sheets.length > 0)),
      );
  }
}

/** Adds every master that it can, and then throws one error for those that failed. */
export async function addMasters(links: Link[]): Promise<void> {
  const failures: Failure[] = [];
  for (const link of links) await addMaster(link).catch((error) => failures.push(explainError(error)));
  // The owner may have left the sidebar meanwhile, and leaving is what would save.
  void flushDraft();
  if (failures[0]) throw new Failure(failures[0].code, failures.map(({ message }) => message).join('\n'));
}
