import { Choice } from '../../ui/fields.tsx';
import { choiceAt, edit, editSheet, type SheetRef } from './draft.ts';
import { stackMates } from './tables.ts';

/** A question about one sheet settles the others of its stack too, but overrules no answer that was given for them. */
const answerFor = (at: SheetRef, skipHidden: boolean) =>
  edit((copy) => {
    const choice = choiceAt(at, copy);
    for (const sheet of [choice, ...stackMates(copy, choice)]) sheet.skipHidden ??= skipHidden;
  });

/** Neither answer is chosen at first. The review asks for one if the sheet has such rows. */
export function HiddenRows({ at, legend }: { at: SheetRef; legend?: string }) {
  const given = choiceAt(at).skipHidden;
  const answer = (skipHidden: boolean, label: string) => (
    <Choice
      group={`hidden-rows ${at.master} ${at.sheet}`}
      checked={given === skipHidden}
      onChange={() =>
        legend ? answerFor(at, skipHidden) : editSheet(at, (choice) => (choice.skipHidden = skipHidden))
      }
    >
      {label}
    </Choice>
  );
  return (
    <fieldset>
      <legend>{legend ?? 'Hidden and filtered rows'}</legend>
      {answer(true, 'Leave them out')}
      {answer(false, 'Publish them too')}
    </fieldset>
  );
}
