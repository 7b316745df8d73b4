// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);

// When npm runs this file, its own options, such as --dry-run or --global, reach our install through the environment.
// So we switch off those that would spoil it.
const INSTALL =
  'npm install --include=dev --ignore-scripts --no-save --no-audit --no-fund --no-dry-run --no-global --loglevel=error';

function packagesIn(lockFile) {
  const url = new URL(lockFile, root);
  return existsSync(url) ? JSON.parse(readFileSync(url, 'utf8')).packages : {};
}

/** Compares the lock file with npm's record of what it installed. An installed package has no lock file. */
function isInstalled() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

function install() {
  console.error('Installing dependencies...');
  // npm prints to standard error here, so that a script's own output stays clean.
  const { status } = spawnSync(INSTALL, { cwd: fileURLToPath(root), shell: true, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error('The dependencies could not be installed. Run "npm install" to see why.');
  process.exit(1);
}

/** Runs a TypeScript file, given relative to the project's root. */
export async function launch(file) {
  if (!isInstalled()) install();
  // A reader such as `head` may stop early. The command still has to finish, and save its files.
  process.stdout.on('error', (error) => {
    if (error.code !== 'EPIPE') throw error;
  });
  const { register } = await import('tsx/esm/api');
  register({ tsconfig: false });
  await import(new URL(file, root).href);
}
