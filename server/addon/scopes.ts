// The same script is deployed with two manifests. A user's own copy can open all their spreadsheets. The Marketplace
// listing can open only those that they have picked.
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

/**
 * A user may grant only some permissions. If a needed one is missing, this ends the execution and Google asks again.
 */
export function requirePermissions(): void {
  // A script cannot read its manifest. With neither scope granted it cannot tell which one it has, so it asks for all.
  if (!isGranted('spreadsheets') && !isGranted('spreadsheets.currentonly'))
    ScriptApp.requireAllScopes(ScriptApp.AuthMode.FULL);
  ScriptApp.requireScopes(ScriptApp.AuthMode.FULL, ['drive.file', 'script.container.ui'].map(scopeUrl));
}
