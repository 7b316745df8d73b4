// Lock must hide the private view even when the server cannot be reached, so the sidebar tells it directly.
// The two are frames of one tab, at addresses that Google chooses. The message holds nothing and can only hide values,
// so it is sent to every frame, and taken from any.
const LOCK = 'columnseal-lock';

function tell(frame: Window): void {
  frame.postMessage(LOCK, '*');
  for (let index = 0; index < frame.length; index++) {
    const inner = frame[index];
    if (inner) tell(inner);
  }
}

export const announceLock = (): void => tell(window.top ?? window);

export function onLock(hide: () => void): void {
  addEventListener('message', ({ data }) => data === LOCK && hide());
}
