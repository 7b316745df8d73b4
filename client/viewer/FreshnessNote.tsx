import type { Freshness } from '../../shared/contract.ts';
import { describeFreshness } from '../../shared/reveal/freshness.ts';
import { Notice } from '../ui/Notice.tsx';

export function FreshnessNote({ freshness }: { freshness?: Freshness }) {
  if (!freshness) return null;
  const { text, warning } = describeFreshness(freshness, Date.now());
  return warning ? (
    <Notice tone="warning">
      {text} {warning}
    </Notice>
  ) : (
    <p class="hint">{text}</p>
  );
}
