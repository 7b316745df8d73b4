import { useEffect, useState } from 'preact/hooks';
import type { Pickable } from '../../contract.ts';
import styles from './chooser.css?inline';

interface Props {
  title: string;
  views: { label: string; offers(item: Pickable): boolean }[];
  multiple: boolean;
  /** In pixels. Google centres its Picker in the frame. */
  height?: number;
  list: () => Promise<Pickable[]>;
  onSelect: (chosen: Pickable[]) => Promise<void>;
  onCancel: () => void;
}

/** The screen of the stand-in Picker. */
export function Chooser({ title, views, multiple, height, list, onSelect, onCancel }: Props) {
  const [items, setItems] = useState<Pickable[]>();
  const [chosen, setChosen] = useState<Pickable[]>([]);
  const [view, setView] = useState(views[0]);
  const [problem, setProblem] = useState('');
  const report = (error: Error) => setProblem(error.message);
  useEffect(() => void list().then(setItems, report), []);

  function toggle(item: Pickable): void {
    if (chosen.includes(item)) setChosen(chosen.filter((other) => other !== item));
    else setChosen(multiple ? [...chosen, item] : [item]);
  }

  const offered = items?.filter((item) => view?.offers(item));
  return (
    <section class="chooser" aria-label={title} style={{ height: height && `${height}px` }}>
      <style>{styles}</style>
      <h2>{title}</h2>
      <div role="tablist" aria-label="Places">
        {views.map((other) => (
          <button role="tab" aria-selected={other === view} onClick={() => setView(other)}>
            {other.label}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-label={view?.label}>
        {problem && <p role="alert">{problem}</p>}
        {offered?.length === 0 && <p>Nothing here.</p>}
        {offered?.map((item) => (
          <label key={item.id}>
            <input type="checkbox" checked={chosen.includes(item)} onChange={() => toggle(item)} />
            {item.name}
          </label>
        ))}
      </div>
      <div class="actions">
        <button class="primary" disabled={chosen.length === 0} onClick={() => onSelect(chosen).catch(report)}>
          Select
        </button>
        <button onClick={onCancel}>Cancel</button>
        <p>A stand-in for the Google Picker</p>
      </div>
    </section>
  );
}
