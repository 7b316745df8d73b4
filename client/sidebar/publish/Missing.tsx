import type { SheetDescription } from '../../../shared/contract.ts';
import { outputNameOf } from '../../../shared/settings.ts';
import { quoted } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { choiceAt, edit, type SheetRef } from './draft.ts';
import { replaceMissing } from './missing-edits.ts';
import { named } from './tables.ts';

/** Asks about each private column that has gone from one sheet. The other sheets of its stack stay as they are. */
export function Missing({ at, description }: { at: SheetRef; description: SheetDescription }) {
  const choice = choiceAt(at);
  const present = description.columns.map(({ name }) => name);
  const replace = (name: string, successor?: string) =>
    edit((copy) => replaceMissing(named(copy, outputNameOf(choice)), choiceAt(at, copy), name, successor));
  return (
    <>
      {choice.columns
        ?.filter(({ name }) => !present.includes(name))
        .map(({ name }) => (
          <Notice key={name} tone="error">
            <div class="stack">
              {quoted(name)} was private, and is no longer in {quoted(choice.name)}.
              <select
                aria-label={`New column for ${name}`}
                value=""
                onChange={({ currentTarget }) => replace(name, currentTarget.value)}
              >
                <option value="" disabled>
                  It is now called…
                </option>
                {present.map((other) => (
                  <option value={other}>{other}</option>
                ))}
              </select>
              <LinkButton onClick={() => replace(name)}>It was deleted: remove it</LinkButton>
            </div>
          </Notice>
        ))}
    </>
  );
}
