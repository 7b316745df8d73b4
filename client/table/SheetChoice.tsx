import type { Signal } from '@preact/signals';
import { labels } from '../../shared/language/words.ts';

/** The name of the only sheet, or a list to choose from. */
export function SheetChoice({ names, chosen }: { names: string[]; chosen: Signal<number> }) {
  if (names.length === 1) return <h2 class="clip sheet-name">{names[0]}</h2>;
  return (
    <>
      <h2 class="unseen">{names[chosen.value]}</h2>
      <select
        class="sheet-name"
        aria-label={labels.sheet}
        value={chosen.value}
        onChange={({ currentTarget }) => (chosen.value = currentTarget.selectedIndex)}
      >
        {names.map((name, index) => (
          <option value={index}>{name}</option>
        ))}
      </select>
    </>
  );
}
