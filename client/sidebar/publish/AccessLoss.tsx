import { answerLoss } from './draft.ts';
import { Modal } from './Modal.tsx';

const MOST_SHOWN = 5;

/** Asks before a change, such as taking a joined sheet apart, that would cost readers their access. */
export function AccessLoss({ losers }: { losers: string[] }) {
  return (
    <Modal title="This change takes access away" onClose={() => answerLoss(false)}>
      <p>From the next refresh, these readers would lose some or all of their private columns:</p>
      <ul class="steps">
        {losers.slice(0, MOST_SHOWN).map((name) => (
          <li>{name}</li>
        ))}
        {losers.length > MOST_SHOWN && <li>And {losers.length - MOST_SHOWN} more</li>}
      </ul>
      <p class="hint">To give it back, you must choose those readers again and publish.</p>
      <button type="button" class="primary" onClick={() => answerLoss(false)}>
        Keep it as it was
      </button>
      <button type="button" class="danger" onClick={() => answerLoss(true)}>
        Make the change
      </button>
    </Modal>
  );
}
