// Counts what an owner must do, from an empty sidebar to sent links. An action is a click, or a field that is typed into.
import { startPlayground } from '../local/playground/server.ts';
import { launchBrowser } from '../tests/support/browser.ts';
import { googleFor, JOBS, play, SAMPLE } from '../tests/support/jobs.ts';
import { PlaygroundPage } from '../tests/support/playground.ts';

/** The rows of the table: the job, its actions, and the most that it may take. */
export async function countActions(): Promise<string[][]> {
  const browser = await launchBrowser();
  const rows = [];
  try {
    for (const job of [...JOBS.map((make) => make()), SAMPLE]) {
      const playground = await startPlayground({ port: 0, google: googleFor(job), links: true });
      try {
        const app = await PlaygroundPage.open(browser, playground.url);
        await app.openFile(Object.keys(job.files)[0] ?? '');
        await app.openSidebar();
        rows.push([job.name, String(await play(app, job)), String(job.bar ?? '')]);
        await app.close();
      } finally {
        await playground.close();
      }
    }
  } finally {
    await browser.close();
  }
  return rows;
}
