import { Choice } from '../../ui/fields.tsx';
import { choiceAt, editSheet, type SheetRef } from './draft.ts';

/** Neither answer is chosen at first. The review asks for one if the sheet has such rows. */
export function HiddenRows({ at, legend = 'Hidden and filtered rows' }: { at: SheetRef; legend?: string }) {
  const answer = (skipHidden: boolean, label: string) => (
    <Choice
      group={`hidden-rows ${at.master} ${at.sheet}`}
      checked={choiceAt(at).skipHidden === skipHidden}
      onChange={() => editSheet(at, (choice) => (choice.skipHidden = skipHidden))}
    >
      {label}
    </Choice>
  );
  return (
    <fieldset>
      <legend>{legend}</legend>
      {answer(true, 'Leave them out')}
      {answer(false, 'Publish them too')}
    </fieldset>
  );
}
