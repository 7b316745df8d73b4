import { useEffect, useRef } from 'preact/hooks';
import { wasOvertaken } from './draft.ts';

/** Tells the owner that their last change gave way to someone else's. It may have been meant to take access away. */
export function Overtaken() {
  const box = useRef<HTMLDialogElement>(null);
  useEffect(() => box.current?.showModal(), []);
  return (
    <dialog
      ref={box}
      class="question"
      aria-labelledby="overtaken"
      onClose={() => (wasOvertaken.value = false)}
    >
      <form method="dialog" class="stack">
        <h2 id="overtaken">Your last change was not saved</h2>
        <p>
          These choices had just been changed by a colleague, or in another window. You now see that version.
          Make your change again if it is still needed.
        </p>
        <button class="primary">Show the choices</button>
      </form>
    </dialog>
  );
}
