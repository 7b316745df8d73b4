import { useSignal } from '@preact/signals';
import { labels } from '../../shared/language/words.ts';
import { copyText } from './transfer.ts';

interface Props {
  label: string;
  /** Tells apart buttons that look the same. */
  of?: string;
  text: () => string;
  onCopied?: () => void;
  class?: string;
}

export function CopyButton({ label, of, text, onCopied, class: className }: Props) {
  const outcome = useSignal<string>();
  async function copy() {
    const copied = await copyText(text());
    outcome.value = copied ? labels.copied : labels.copyBlocked;
    if (copied) onCopied?.();
    setTimeout(() => (outcome.value = undefined), 2500);
  }
  return (
    <button type="button" class={className} onClick={copy} aria-live="polite">
      {outcome.value ?? label}
      {of && <span class="unseen"> for {of}</span>}
    </button>
  );
}
