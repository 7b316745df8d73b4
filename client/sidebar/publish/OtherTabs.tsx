import { listed } from '../../../shared/wording.ts';
import { Notice } from '../../ui/Notice.tsx';
import { choiceAt, edit, otherTabs, type SheetRef } from './draft.ts';
import { differ, repeatEdit } from './pattern-edits.ts';

/** Says that a tab's choices are those of its whole stack, or else which tabs have others. */
export function OtherTabs({ at }: { at: SheetRef }) {
  const choice = choiceAt(at);
  if (!choice.stack || choice.pattern === undefined) return null;
  const unlike = otherTabs(at)
    .filter((tab) => differ(choice, tab))
    .map(({ name }) => name);
  if (unlike.length === 0) return <p class="hint">These choices apply to all tabs like {choice.pattern}.</p>;
  const align = () => edit((copy) => otherTabs(at, copy).forEach((tab) => repeatEdit(tab, choice)));
  return (
    <Notice tone="warning">
      The choices for {listed(unlike, 4)} differ from these.
      <button type="button" class="link" onClick={align}>
        Use these for all tabs like {choice.pattern}
      </button>
    </Notice>
  );
}
