import { at } from '../../../shared/failure.ts';
import type { SheetChoice } from '../../../shared/settings.ts';
import { placeOf } from '../../../shared/wording.ts';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { settings } from './draft.ts';
import { place, review } from './flow.ts';
import { addSheet } from './masters.ts';

/** A tab that a pattern has just taken in has no choices of its own yet, so it gets them first. */
async function openChoices(master: number, { name, sheetId }: SheetChoice): Promise<void> {
  const position = () =>
    at(settings.value.masters, master).sheets.findIndex((choice) =>
      choice.sheetId === undefined ? choice.name === name : choice.sheetId === sheetId,
    );
  if (position() < 0 && sheetId !== undefined)
    await addSheet(at(settings.value.masters, master).id, { name, sheetId });
  place.value = { name: 'sheet', ref: { master, sheet: position() } };
}

/** A problem's message names the master's sheet that it is in, so we offer a link to that sheet's choices. */
export function ProblemNotice({ message }: { message: string }) {
  const opening = useTask();
  const named = settings.value.masters.flatMap(({ id, title = id, sheets }, master) => {
    const reviewed = review.value?.settings.masters[master];
    const isNamed = ({ name }: SheetChoice) => message.includes(placeOf(reviewed?.title ?? title, name));
    const taken = (reviewed?.sheets ?? []).filter(
      (tab) => tab.pattern !== undefined && !sheets.some(({ name }) => name === tab.name),
    );
    return [
      ...sheets.flatMap((choice, sheet) =>
        isNamed(choice)
          ? [{ name: choice.name, open: () => (place.value = { name: 'sheet', ref: { master, sheet } }) }]
          : [],
      ),
      ...taken.filter(isNamed).map((tab) => ({ name: tab.name, open: () => openChoices(master, tab) })),
    ];
  });
  return (
    <>
      <Notice tone="error">
        {message}
        {named.map(({ name, open }) => (
          <button type="button" class="link" onClick={() => opening.run(open)}>
            Open your choices for {name}
          </button>
        ))}
      </Notice>
      <TaskStatus task={opening} doing="Reading…" />
    </>
  );
}
