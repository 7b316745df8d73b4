import type { ComponentChildren } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';

interface Props {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}

/** Covers the sidebar until the owner has answered. */
export function Modal({ title, onClose, children }: Props) {
  const [box, id] = [useRef<HTMLDialogElement>(null), useId()];
  useEffect(() => box.current?.showModal(), []);
  return (
    <dialog ref={box} class="question" aria-labelledby={id} onClose={onClose}>
      <form method="dialog" class="stack">
        <h2 id={id}>{title}</h2>
        {children}
      </form>
    </dialog>
  );
}
