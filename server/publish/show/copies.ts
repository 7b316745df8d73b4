// Tells the owner beforehand of readers' copies of the columns that a publish withdraws.
import { countsOf } from '../../../shared/check/digest.ts';
import { at } from '../../../shared/failure.ts';
import { fold } from '../../../shared/plan/names.ts';
import type { Warning } from '../../../shared/plan/warnings.ts';
import { counted, listedNames } from '../../../shared/wording.ts';
import { plainNames } from '../../clone/layout.ts';
import { isOurs } from '../../clone/metadata.ts';
import { headerId } from '../../clone/written-columns.ts';
import type { Sheet } from '../../google/book.ts';
import { lastingSheets } from '../../jobs/staging.ts';
import type { Plan } from '../plan/plan.ts';
import { copiesOn, strayed } from '../update/other-sheets.ts';
import { digest, readColumns } from '../update/published-cells.ts';

export function copyWarnings({ destination, outputs, settings }: Plan): Warning[] {
  if (!destination) return [];
  const { book, replaced } = destination;
  const sheets = outputs.flatMap(({ columns, sources }, index) => {
    const layout = replaced[index];
    if (!layout || !isOurs(layout.sheet)) return [];
    const staying = columns.flatMap(({ name, encrypted }) => (encrypted ? [] : fold(name)));
    const names = plainNames(layout).filter(Boolean);
    const leaving = names.filter((name) => !staying.includes(fold(name)));
    // A column that is only renamed has its values under another header.
    const added = [...columns.keys()].filter(
      (column) => !at(columns, column).encrypted && !names.map(fold).includes(fold(at(columns, column).name)),
    );
    return leaving.length > 0 ? { layout, names, leaving, added, sources } : [];
  });
  const shownCells: Uint32Array[] = [];
  const secrets = sheets.flatMap(({ layout, names, leaving, added, sources }) => {
    const values = readColumns(
      book,
      layout.sheet,
      names.map((name) => layout.names.indexOf(name)),
    );
    const cellsOf = (name: string) =>
      Uint32Array.from(values[layout.names.indexOf(name)] ?? [], (value) => digest(value ?? ''));
    const shown = names.filter((name) => !leaving.includes(name)).map(cellsOf);
    const gained = added.flatMap((column) =>
      sources.map(({ selection }) => {
        const valueAt = selection.valuesOf(column);
        return Uint32Array.from(selection.rows, (_, position) => digest(valueAt(position)));
      }),
    );
    shownCells.push(...shown, ...gained);
    const counts = countsOf(gained.flatMap((cells) => [...cells]));
    return leaving
      .map((name) => ({ name, sheet: layout.sheet, header: headerId(name), cells: cellsOf(name), shown }))
      .filter(
        ({ cells }) => 2 * cells.filter((cell) => counts.has(cell)).length <= cells.filter(Boolean).length,
      );
  });
  const counts = shownCells.map(countsOf);
  const [strays, holdsMaster] = [strayed(book), settings.masters.some(({ id }) => id === book.id)];
  const found = copiesOn(
    book,
    lastingSheets(book).filter((sheet) => !strays.includes(sheet) && (isOurs(sheet) || !holdsMaster)),
    {
      withdrawn: (sheet?: Sheet) =>
        secrets.map((secret) => ({ ...secret, isBeside: secret.sheet === sheet })),
      isPublic: (cell) => counts.some((column) => column.has(cell)),
    },
  );
  const cells = found.flatMap(({ copies }) => copies).reduce((sum, { rows }) => sum + rows.length, 0);
  const message = `People have copied values that will no longer be public into ${counted(cells, 'cell')} of ${listedNames(found.map(({ sheet }) => sheet.title))}. Publishing takes those copies out of the clone, and keeps them for you.`;
  return cells > 0 ? [{ code: 'copies', message }] : [];
}
