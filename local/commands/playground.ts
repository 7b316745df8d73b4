import { parseArgs } from 'node:util';
import { ensureDist } from '../build/dist.ts';
import { listingManifest } from '../build/manifest.ts';
import { googleWithMasters } from '../playground/seed.ts';
import { startPlayground } from '../playground/server.ts';

const DEFAULT_PORT = 4680;
const HELP = `Usage: columnseal playground [--port NUMBER] [--no-picker] [--no-links] [--listing]

Serves the add-on beside a stand-in for Google Sheets, to this computer only. Nothing is saved.

  --port NUMBER  The port to listen on; 0 takes any. The default is ${DEFAULT_PORT}, or any if that is taken.
  --no-picker    Act as an installation that has no Picker key.
  --no-links     Act as an installation that has no hosted reader page.
  --listing      Act as a Marketplace listing, which opens only the files that are picked.`;

const OPTIONS = {
  port: { type: 'string' },
  'no-picker': { type: 'boolean' },
  'no-links': { type: 'boolean' },
  listing: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

const isTaken = (error: unknown) => error instanceof Error && 'code' in error && error.code === 'EADDRINUSE';

export async function main(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: OPTIONS });
  if (values.help) return console.log(HELP);
  const { port = String(DEFAULT_PORT) } = values;
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new Error(`--port takes a number up to 65535, not "${port}".`);

  await ensureDist();
  const manifest = values.listing ? listingManifest() : undefined;
  const scriptProperties = values.listing ? { LISTED: 'true' } : undefined;
  const options = {
    google: googleWithMasters({ history: false, trace: false, manifest, scriptProperties }),
    picker: !values['no-picker'],
    links: !values['no-links'],
  };
  const { url } = await startPlayground({ ...options, port: Number(port) }).catch((error: unknown) => {
    if (!isTaken(error)) throw error;
    if (values.port === undefined) return startPlayground({ ...options, port: 0 });
    throw new Error(`Port ${port} is taken. Choose another with --port.`, { cause: error });
  });
  console.log(`The playground is at ${url}\nPress Ctrl+C to stop it. Its files are kept in memory only.`);
}
