import { useSignal } from '@preact/signals';
import { encodeQR } from 'qr';
import { CopyButton } from './CopyButton.tsx';
import { download } from './transfer.ts';
import './key-link.css';

/** Scanners need a margin of four squares. */
const MARGIN = { border: 4 };

/** Drawn here, so the link goes to no other service. It is black on white in any theme. */
export function QrCode({ text, label }: { text: string; label: string }) {
  const rows = encodeQR(text, 'raw', MARGIN);
  const squares = rows.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg class="qr-code" role="img" aria-label={label} viewBox={`0 0 ${rows.length} ${rows.length}`}>
      <path d={squares.join('')} />
    </svg>
  );
}

interface Props {
  link: string;
  /** Whose link it is. */
  of: string;
  /** The link was copied, or its code was saved. */
  onTaken?: () => void;
}

/** Copies one key's link, or shows it as a QR code. The code holds the key, so it shows only when asked for. */
export function KeyLink({ link, of, onTaken }: Props) {
  const isShown = useSignal(false);
  function save() {
    download(`${of} QR code.gif`, encodeQR(link, 'gif', { ...MARGIN, scale: 8 }), 'image/gif');
    onTaken?.();
  }
  return (
    <div class="stack">
      <div class="row wrap">
        <CopyButton class="link" label="Copy link" of={of} text={() => link} onCopied={onTaken} />
        <button
          type="button"
          class="link"
          aria-expanded={isShown.value}
          onClick={() => (isShown.value = !isShown.value)}
        >
          QR code<span class="unseen"> for {of}</span>
        </button>
      </div>
      {isShown.value && (
        <>
          <QrCode text={link} label={`The link for ${of}, as a QR code`} />
          <button type="button" class="link" onClick={save}>
            Save the picture
          </button>
        </>
      )}
    </div>
  );
}
