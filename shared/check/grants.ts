// The access that a plan would give, and the access that settings describe.
import type { Value } from '../cells.ts';
import { fold, hasWildcard } from '../plan/names.ts';
import type { Output, OutputColumn } from '../plan/outputs.ts';
import type { Pick } from '../plan/source.ts';
import { ruleKeysOf } from '../plan/rules.ts';
import { isPeopleKey, setOfKey } from '../plan/stated-rules.ts';
import {
  linkNameOf,
  outputNameOf,
  renameOf,
  type ColumnChoice,
  type Settings,
  type SheetChoice,
} from '../settings.ts';
import type { Access, Grant, Readers } from './access.ts';
import { rulesInSettings } from './settings-rules.ts';

export interface PlannedGrant extends Grant {
  readers: Readers;
  /** The readers that the settings give this master's column by itself, if they give any. A stack may add others. */
  stated?: Readers;
  /** The master's sheet, and the column's reviewed name there. Messages use these, since a new header may be a value. */
  place: string;
  label: string;
  /** What stands in the column's header cell now. */
  header: Value;
  /** The settings name some column of its sheet in full. */
  isNamed: boolean;
}

/** A column is known by its marker and by its name, so that losing either hides nothing. */
export const originsOf = (
  masterId: string,
  sheetId: number | undefined,
  name: string,
  marker?: string,
): string[] =>
  [`name ${fold(name)}`, ...(marker === undefined ? [] : [`marker ${marker}`])].map(
    (identity) => `${masterId}/${sheetId}/${identity}`,
  );

/** A column that a rule rests on is known by its marker where there is one, so that a rename is no change to the rule. */
const identityIn = ({ columns }: SheetChoice, name: string) =>
  columns?.find((entry) => entry.name === name)?.tag ?? fold(name);

function byRowIn(choice: SheetChoice, ruleKeys: string[]): Grant['byRow'] {
  const key = ruleKeys.find((one) => !isPeopleKey(one));
  return key === undefined || choice.keysByRow === undefined
    ? undefined
    : { key, column: identityIn(choice, choice.keysByRow) };
}

export function rowRules(choice: SheetChoice): string[] {
  const { where = [], skipHidden, lastFor, join } = choice;
  const rules = [
    ...where.map(({ column, test, value = '', values }) => [
      identityIn(choice, column),
      test,
      fold(String(values ?? value)),
    ]),
    skipHidden && 'not hidden',
    lastFor && ['last', identityIn(choice, lastFor)],
    join && ['join', join.to, ...[join.on].flat().map((name) => identityIn(choice, name))],
  ];
  return rules.filter(Boolean).map((rule) => JSON.stringify(rule));
}

/** Stands before the name of a key that has no address yet. */
export const UNMADE = 'new ';

/** Gives a named key's address. A password has another one in a clone with another public key. */
export const keyNamedIn =
  ({ keys = [] }: Settings, publicKey?: string) =>
  (name: string): string => {
    const { kind, address, salt } = keys.find((key) => key.name === name) ?? {};
    if (setOfKey(name) !== undefined) return name;
    return address && (kind !== 'password' || salt === (publicKey ?? salt)) ? address : UNMADE + name;
  };

/** What reviewed settings let people read. `keyNamed` gives the id by which a key is compared. */
export function accessInSettings(settings: Settings, keyNamed: (name: string) => string): Access {
  const ruled = new Map<ColumnChoice, string[]>();
  for (const { keys, entries } of rulesInSettings(settings, true))
    for (const entry of entries)
      ruled.set(entry, [...(ruled.get(entry) ?? []), ...keys.map(({ key }) => key)]);
  return settings.masters.flatMap(({ id, sheets }) =>
    sheets.flatMap((choice) => {
      const rows = rowRules(choice);
      return (choice.columns ?? [])
        .filter(({ action }) => action !== 'skip')
        .flatMap((entry) => {
          const { name, tag, action, keys = [] } = entry;
          const ruleKeys = [...new Set(ruled.get(entry))];
          const byRow = byRowIn(choice, ruleKeys);
          return [(text: string) => text, ...(choice.links?.includes(name) ? [linkNameOf] : [])].map(
            (named) => ({
              sheet: outputNameOf(choice),
              column: named(renameOf(choice, name) ?? name),
              origins: originsOf(id, choice.sheetId, named(name), tag && named(tag)),
              readers: action === 'copy' ? ('everyone' as const) : [...keys, ...ruleKeys].map(keyNamed),
              rows,
              byRow: byRow && { ...byRow, key: keyNamed(byRow.key) },
            }),
          );
        });
    }),
  );
}

/** The ids of the keys that open a column, and of those that the settings give each of its masters' columns. */
export type KeysOfColumn = (column: OutputColumn) => { all: string[]; bySource: string[][] };

function statedReaders({ action }: Pick, keys: string[]): Readers | undefined {
  if (action === 'copy') return 'everyone';
  return keys.length > 0 ? keys : undefined;
}

/** Wildcards alone would fit any row that stood as the header, so the columns' names may then be values. */
const namesColumns = ({ columns, copy, encrypt, rename }: SheetChoice): boolean =>
  columns !== undefined || rename !== undefined || ![...(copy ?? []), ...(encrypt ?? [])].every(hasWildcard);

export const accessInPlan = (outputs: Output[], keysOf: KeysOfColumn): PlannedGrant[] =>
  outputs.flatMap(({ name, columns, sources }) => {
    const rules = sources.map(({ sheet }) => rowRules(sheet.choice));
    return columns.flatMap((column) => {
      const { all, bySource } = keysOf(column);
      const ruleKeys = ruleKeysOf(column);
      const withRows = (keys: string[]) => [...keys, ...ruleKeys];
      return sources.flatMap(({ sheet }, position): PlannedGrant[] => {
        const pick = column.picks[position];
        if (!pick) return [];
        const label = column.linksOf ? linkNameOf(pick.label) : pick.label;
        const marker = pick.followed?.entry.tag ?? pick.column.markers[0];
        return [
          {
            sheet: name,
            column: column.name,
            origins: originsOf(
              sheet.masterId,
              sheet.sheetId,
              label,
              marker && (column.linksOf ? linkNameOf(marker) : marker),
            ),
            readers: column.encrypted ? withRows(all) : 'everyone',
            stated: statedReaders(pick, bySource[position]?.length ? withRows(bySource[position]) : []),
            byRow: byRowIn(sheet.choice, ruleKeys),
            rows: rules[position],
            place: sheet.place,
            header: pick.column.headerCell.value,
            isNamed: namesColumns(sheet.choice),
            label,
          },
        ];
      });
    });
  });
