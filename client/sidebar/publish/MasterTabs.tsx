import { useEffect } from 'preact/hooks';
import type { MasterChoice } from '../../../shared/settings.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { flushDraft } from './draft.ts';
import { addSheet, listSheets, sheetLists, type MasterSheet } from './masters.ts';

/** A master's tabs that are not published yet. They are known if it was just added, and are otherwise read when asked. */
export function MasterTabs({ master, isAsked }: { master: MasterChoice; isAsked: boolean }) {
  const task = useTask();
  const all = sheetLists.value.get(master.id);
  useEffect(() => void (isAsked && !all && task.run(() => listSheets(master.id))), [isAsked]);
  const isChosen = ({ sheetId, name }: MasterSheet) =>
    master.sheets.some((choice) =>
      choice.sheetId === undefined ? choice.name === name : choice.sheetId === sheetId,
    );
  const others = all?.filter((tab) => tab.isGrid && !isChosen(tab)) ?? [];
  const add = (tabs: MasterSheet[]) =>
    task.run(async () => {
      for (const tab of tabs) await addSheet(master.id, tab);
      void flushDraft();
    });
  const title = master.title ?? master.id;
  return (
    <>
      {others.length > 0 && (
        <div role="group" aria-label={`Other tabs of ${title}`}>
          <div class="row">
            <p class="hint grow clip">Other tabs of {title}</p>
            {others.length > 1 && (
              <LinkButton disabled={task.busy.value} onClick={() => add(others)}>
                Add all
              </LinkButton>
            )}
          </div>
          <div class="chips">
            {others.map((tab) => (
              <button
                type="button"
                class="clip"
                aria-label={`Add ${tab.name}`}
                disabled={task.busy.value}
                onClick={() => add([tab])}
              >
                + {tab.name}
              </button>
            ))}
          </div>
        </div>
      )}
      {isAsked && all && others.length === 0 && <p class="hint">{title} has no other tabs.</p>}
      <TaskStatus task={task} doing="Reading…" />
    </>
  );
}
