import type { Signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';

export function Field({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <div class="field">
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}

interface ChoiceProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  /** Makes it a radio button of that group. */
  group?: string;
  disabled?: boolean;
  children: ComponentChildren;
}

export function Choice({ checked, onChange, group, disabled, children }: ChoiceProps) {
  return (
    <label class="choice">
      <input
        type={group ? 'radio' : 'checkbox'}
        name={group}
        checked={checked}
        disabled={disabled}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      <span>{children}</span>
    </label>
  );
}

/** A button that asks for a file. It looks like a link unless it is given a class. */
export function FileButton({
  accept,
  onFile,
  class: className = 'link',
  children,
}: {
  accept: string;
  onFile: (file: File) => void;
  class?: string;
  children: ComponentChildren;
}) {
  const input = useRef<HTMLInputElement>(null);
  function take({ currentTarget }: { currentTarget: HTMLInputElement }) {
    const file = currentTarget.files?.[0];
    if (file) onFile(file);
    currentTarget.value = '';
  }
  return (
    <>
      <button type="button" class={className} onClick={() => input.current?.click()}>
        {children}
      </button>
      <input ref={input} type="file" accept={accept} hidden onChange={take} />
    </>
  );
}

export const submitting = (action: () => unknown) => (event: Event) => {
  event.preventDefault();
  action();
};

/** A checkbox that puts `item` into a list, or takes it out. */
export function Tick<T>({
  item,
  list,
  children,
}: {
  item: T;
  list: Signal<T[]>;
  children: ComponentChildren;
}) {
  const toggle = (ticked: boolean) =>
    (list.value = ticked ? [...list.value, item] : list.value.filter((other) => other !== item));
  return (
    <Choice checked={list.value.includes(item)} onChange={toggle}>
      {children}
    </Choice>
  );
}
