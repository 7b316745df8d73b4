import { at } from '../../../shared/failure.ts';
import type { SheetChoice } from '../../../shared/settings.ts';
import { placeOf } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { forgetDescriptions } from './descriptions.ts';
import { settings, type SheetRef } from './draft.ts';
import { addSheet } from './masters.ts';
import { goToStep, go } from './place.ts';
import { review } from './reviewing.ts';
import type { Part } from './tables.ts';

/** Done there leads back to the data, since the review is out of date by then. */
function openSheet(ref: SheetRef): void {
  goToStep('data');
  go({ name: 'sheet', ref });
}

/** A tab that a pattern has just taken in has no choices of its own yet, so it gets them first. */
async function openChoices(master: number, { name, sheetId }: SheetChoice): Promise<void> {
  const position = () =>
    at(settings.value.masters, master).sheets.findIndex((choice) =>
      choice.sheetId === undefined ? choice.name === name : choice.sheetId === sheetId,
    );
  if (position() < 0 && sheetId !== undefined)
    await addSheet(at(settings.value.masters, master).id, { name, sheetId });
  openSheet({ master, sheet: position() });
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
        isNamed(choice) ? [{ name: choice.name, open: () => openSheet({ master, sheet }) }] : [],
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

export function ReadFailures({ failures }: { failures: { part: Part; message: string }[] }) {
  return (
    <>
      {failures.map(({ part, message }) => (
        <Notice tone="error">
          {message}
          <LinkButton onClick={forgetDescriptions}>Try again</LinkButton>
          <LinkButton onClick={() => go({ name: 'sheet', ref: part.ref })}>
            Open your choices for {part.choice.name}
          </LinkButton>
        </Notice>
      ))}
    </>
  );
}
