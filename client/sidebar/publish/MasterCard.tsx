import { outputNameOf, type MasterChoice, type SheetChoice } from '../../../shared/settings.ts';
import { Choice } from '../../ui/fields.tsx';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { place } from './flow.ts';
import { addSheet, listSheets, removeSheets, sheetLists } from './masters.ts';

export function summaryOf({ columns }: SheetChoice): string {
  if (!columns) return 'Chosen by pattern';
  const parts = Object.entries({ copy: 'copied', encrypt: 'encrypted', skip: 'skipped' }).map(
    ([action, word]) => ({
      count: columns.filter((column) => column.action === action).length,
      word,
    }),
  );
  return parts
    .filter(({ count }) => count > 0)
    .map(({ count, word }) => `${count} ${word}`)
    .join(', ');
}

export function MasterCard({ master, index }: { master: MasterChoice; index: number }) {
  const task = useTask();
  const title = master.title ?? master.id;
  const all = sheetLists.value.get(master.id);
  const others =
    all?.filter(
      ({ sheetId, name }) =>
        !master.sheets.some((choice) =>
          choice.sheetId === undefined ? choice.name === name : choice.sheetId === sheetId,
        ),
    ) ?? [];
  // One list, in the master's own order, so that a ticked sheet stays where it is and keeps the focus.
  const order = (name: string) => all?.findIndex((sheet) => sheet.name === name) ?? 0;
  const items = [
    ...master.sheets.map((choice, sheet) => ({ name: choice.name, choice, sheet, other: undefined })),
    ...others.map((other) => ({ name: other.name, choice: undefined, sheet: -1, other })),
  ].sort((a, b) => order(a.name) - order(b.name));
  const isTwice = (name: string) => master.sheets.filter((choice) => choice.name === name).length > 1;
  return (
    <div class="card master">
      <div class="row">
        <h3 class="grow clip" title={title}>
          {title}
        </h3>
        <button type="button" class="icon" aria-label={`Remove ${title}`} onClick={() => removeSheets(index)}>
          ×
        </button>
      </div>
      <ul>
        {items.map(({ name, choice, sheet, other }) => (
          <li>
            <div class="row">
              <div class="grow">
                <Choice
                  checked={choice !== undefined}
                  disabled={other?.isGrid === false}
                  onChange={() =>
                    other ? task.run(() => addSheet(master.id, other)) : removeSheets(index, sheet)
                  }
                >
                  {name}
                  {other?.isGrid === false && ' (has no cells)'}
                  {choice && outputNameOf(choice) !== name && ` → ${outputNameOf(choice)}`}
                </Choice>
              </div>
              {choice && (
                <button
                  type="button"
                  class="link"
                  onClick={() => (place.value = { name: 'sheet', ref: { master: index, sheet } })}
                >
                  Columns<span class="unseen"> of {isTwice(name) ? outputNameOf(choice) : name}</span>
                </button>
              )}
            </div>
            {choice && (
              <p class="hint">
                {summaryOf(choice)}
                {choice.join && `, matched by ${choice.join.on}`}
                {choice.pattern && `, for all tabs like ${choice.pattern}`}
              </p>
            )}
          </li>
        ))}
      </ul>
      {!all && !task.busy.value && (
        <button type="button" class="link" onClick={() => task.run(() => listSheets(master.id))}>
          Show all sheets<span class="unseen"> of {title}</span>
        </button>
      )}
      <TaskStatus task={task} doing="Reading…" />
    </div>
  );
}
