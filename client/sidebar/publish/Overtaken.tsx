import { wasOvertaken } from './draft.ts';
import { Modal } from './Modal.tsx';

/** Tells the owner that their last change gave way to someone else's. It may have been meant to take access away. */
export function Overtaken() {
  return (
    <Modal title="Your last change was not saved" onClose={() => (wasOvertaken.value = false)}>
      <p>
        These choices had just been changed by a colleague, or in another window. You now see that version.
        Make your change again if it is still needed.
      </p>
      <button class="primary">Show the choices</button>
    </Modal>
  );
}
