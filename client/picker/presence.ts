// The Picker's dialog holds a Web Lock, which the browser frees when the dialog closes. Unlike a timer, it is not
// slowed in a hidden tab. A browser may refuse locks, or keep the two frames' locks apart, so a lock that is not seen
// proves nothing.
const lockName = (ticket: string) => `columnseal-picker-${ticket}`;

export async function markOpen(ticket: string): Promise<void> {
  try {
    await navigator.locks.request(lockName(ticket), () => new Promise(() => undefined));
  } catch {
    // The dialog's reports to the server still show that it is open.
  }
}

export async function isMarkedOpen(ticket: string): Promise<boolean> {
  try {
    const { held = [] } = await navigator.locks.query();
    return held.some(({ name }) => name === lockName(ticket));
  } catch {
    return false;
  }
}
