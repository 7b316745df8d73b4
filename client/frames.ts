// The sidebar and a dialog are frames of one tab, at addresses that Google chooses. So a signal is sent to every frame,
// and taken from any. It holds no data, and must be harmless when it is forged.
function tell(frame: Window, signal: string): void {
  frame.postMessage(signal, '*');
  for (let index = 0; index < frame.length; index++) {
    const inner = frame[index];
    if (inner) tell(inner, signal);
  }
}

export const announce = (signal: string): void => tell(window.top ?? window, signal);

/** Gives the function that stops listening. */
export function listenFor(signal: string, react: () => void): () => void {
  const listener = ({ data }: MessageEvent) => data === signal && react();
  addEventListener('message', listener);
  return () => removeEventListener('message', listener);
}

/** The review's dialog has left an answer on the server. */
export const ANSWERED = 'columnseal-answered';
/** The sidebar has taken it, so the dialog can close without asking the server. */
export const TAKEN = 'columnseal-taken';
