import type { ComponentChildren } from 'preact';
import { Field } from '../../ui/fields.tsx';

interface Props {
  label: string;
  hint?: ComponentChildren;
  names: string[];
  /** Empty while none is chosen. */
  value: string;
  onChange: (name: string) => void;
}

export function ColumnSelect({ label, hint, names, value, onChange }: Props) {
  return (
    <Field label={label} hint={hint}>
      <select value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {[...new Set([...names, value])].map((name) => (
          <option value={name} disabled={name === ''}>
            {name || 'Choose a column'}
          </option>
        ))}
      </select>
    </Field>
  );
}
