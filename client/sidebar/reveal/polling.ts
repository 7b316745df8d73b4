// Sheets does not tell a sidebar when the selection moves, so the sidebar polls. Each poll costs the user a script
// execution.
const SECOND = 1000;

/**
 * How long to wait before asking again, when the reader has done nothing for `idleMs`. Gives nothing once it is time to
 * pause.
 */
export function nextWait(idleMs: number, failed: boolean): number | undefined {
  if (idleMs >= 180 * SECOND) return undefined;
  if (failed) return 15 * SECOND;
  return idleMs < 60 * SECOND ? 1.5 * SECOND : 4 * SECOND;
}
