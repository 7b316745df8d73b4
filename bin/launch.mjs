// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('../', import.meta.url);

/** In a checkout, installs the dependencies unless they already match the lock file. */
function install() {
  const lock = new URL('package-lock.json', root);
  if (!existsSync(lock)) return;
  const wanted = createHash('sha256').update(readFileSync(lock)).digest('hex');
  const stamp = new URL('node_modules/.installed', root);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error('Installing dependencies...');
  // npm prints to standard error here, so that a script's own output stays clean.
  const { status } = spawnSync('npm install --include=dev --ignore-scripts --no-save --no-audit --no-fund', {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) {
    console.error('The dependencies could not be installed. Run "npm install" to see why.');
    process.exit(1);
  }
  writeFileSync(stamp, wanted);
}

/** Runs a TypeScript file, given relative to the project's root. */
export async function launch(file) {
  install();
  const { register } = await import('tsx/esm/api');
  register({ tsconfig: false });
  await import(new URL(file, root).href);
}
