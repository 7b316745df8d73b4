import { useEffect } from 'preact/hooks';
import { counted, listed } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Choice } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { choiceAt, edit, editsWholeStack, settings, type SheetRef } from './draft.ts';
import { differ, repeatEdit } from './pattern-edits.ts';
import { stackMates } from './tables.ts';

/** Says that a sheet's choices are those of its whole stack, and which sheets have others. */
export function OtherTabs({ at }: { at: SheetRef }) {
  useEffect(() => () => void (editsWholeStack.value = true), []);
  const choice = choiceAt(at);
  const mates = stackMates(settings.value, choice);
  const unlike = mates.filter((tab) => differ(choice, tab)).map(({ name }) => name);
  const align = () =>
    edit((copy) => stackMates(copy, choiceAt(at, copy)).forEach((tab) => repeatEdit(tab, choice)));
  if (mates.length === 0) return null;
  return (
    <>
      <Choice checked={editsWholeStack.value} onChange={(checked) => (editsWholeStack.value = checked)}>
        Changes apply to all {counted(mates.length + 1, 'sheet')} of this stack, except to their header rows
      </Choice>
      {unlike.length > 0 && (
        <Notice tone="warning">
          The choices for {listed(unlike, 4)} differ from those for {choice.name}.
          <LinkButton onClick={align}>Use these for the whole stack</LinkButton>
        </Notice>
      )}
    </>
  );
}
