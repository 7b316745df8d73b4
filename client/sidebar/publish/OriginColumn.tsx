import { Choice, Field } from '../../ui/fields.tsx';
import { NO_ORIGIN, originOf, setOrigin, type Origin } from './combining-edits.ts';
import { choiceAt, edit, settings, type SheetRef } from './draft.ts';
import { stackMates } from './tables.ts';

const HOLDS = { file: "The file's name", tab: "The tab's name" };

/** The column that says where each row came from. It is offered for one sheet too, since next month's may follow. */
export function OriginColumn({ at }: { at: SheetRef }) {
  const choice = choiceAt(at);
  const { originColumn, originHolds } = originOf(settings.value, choice);
  const set = (origin: Origin) => edit((copy) => setOrigin(copy, choiceAt(at, copy), origin));
  const inSameFile = settings.value.masters[at.master]?.sheets ?? [];
  const isOfTabs =
    choice.pattern !== undefined ||
    stackMates(settings.value, choice).some((mate) => inSameFile.includes(mate));
  const starting: Origin = { originColumn: 'Source', originHolds: isOfTabs ? 'tab' : 'file' };
  return (
    <div class="stack">
      <Choice checked={originColumn !== undefined} onChange={(isOn) => set(isOn ? starting : NO_ORIGIN)}>
        Add a column that says where each row came from
      </Choice>
      {originColumn !== undefined && (
        <>
          <Field label="Its header">
            <input
              value={originColumn}
              onChange={({ currentTarget }) =>
                set({ originColumn: currentTarget.value.trim() || 'Source', originHolds })
              }
            />
          </Field>
          <Field label="It holds" hint="Everyone can read this column.">
            <select
              value={originHolds ?? ''}
              onChange={({ currentTarget: { value } }) =>
                set({ originColumn, originHolds: value === 'file' || value === 'tab' ? value : undefined })
              }
            >
              {Object.entries(HOLDS).map(([value, label]) => (
                <option value={value}>{label}</option>
              ))}
              <option value="">Both</option>
            </select>
          </Field>
        </>
      )}
    </div>
  );
}
