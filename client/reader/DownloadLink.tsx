import type { ComponentChildren } from 'preact';
import { labels } from '../../shared/language/words.ts';
import { downloadLinkTo } from '../../shared/links.ts';

interface Props {
  cloneId?: string;
  isPrimary: boolean;
  onFollow?: () => void;
  children: ComponentChildren;
}

/** The link that downloads the clone. If no note has named the clone, it says how to do that by hand. */
export function DownloadLink({ cloneId, isPrimary, onFollow, children }: Props) {
  const byHand = <p class="hint">{labels.downloadByHand}</p>;
  if (!cloneId) return byHand;
  return (
    <>
      <a
        class={isPrimary ? 'button primary' : 'button'}
        href={downloadLinkTo(cloneId)}
        target="_blank"
        rel="noreferrer"
        onClick={onFollow}
      >
        {children}
      </a>
      <details>
        <summary>{labels.ifThatFails}</summary>
        <div class="stack">
          <p class="hint">{labels.signIn}</p>
          {byHand}
          <p class="hint">{labels.link.downloadsOff}</p>
        </div>
      </details>
    </>
  );
}
