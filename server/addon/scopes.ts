// One script runs under two manifests. An own copy reaches all the user's spreadsheets; a listing, only picked ones.
const scopeUrl = (name: string) => `https://www.googleapis.com/auth/${name}`;

/** Google documents this method, and its published types lack it. */
interface Authorization {
  getAuthorizedScopes(): string[] | null;
}

function isGranted(name: string): boolean {
  const authorization = ScriptApp.getAuthorizationInfo(ScriptApp.AuthMode.FULL) as unknown as Authorization;
  return authorization.getAuthorizedScopes()?.includes(scopeUrl(name)) ?? false;
}

export const reachesOnlyPickedFiles = (): boolean =>
  isGranted('spreadsheets.currentonly') && !isGranted('spreadsheets');

/** A user may grant only some permissions. If a needed one is missing, this ends the execution and Google asks again. */
export function requirePermissions(): void {
  // A script cannot read its manifest, so with neither of these it does not know which to ask for.
  if (!isGranted('spreadsheets') && !isGranted('spreadsheets.currentonly'))
    ScriptApp.requireAllScopes(ScriptApp.AuthMode.FULL);
  ScriptApp.requireScopes(ScriptApp.AuthMode.FULL, ['drive.file', 'script.container.ui'].map(scopeUrl));
}
