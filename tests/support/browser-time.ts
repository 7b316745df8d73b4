import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';

const STEP_MS = 1500;

/** Takes over the clocks of a page and of the frames that open from now on. It gives the function that lets time pass. */
export async function controlTime(page: Page) {
  await page.clock.install();
  let underWay = 0;
  page.on('request', () => (underWay += 1));
  page.on('requestfinished', () => (underWay -= 1));
  page.on('requestfailed', () => (underWay -= 1));
  /** The clock stands still while a request is under way, as if the server answered at once. */
  return async function passTime(ms: number, isDone = async () => false): Promise<void> {
    for (let passed = 0; passed < ms && !(await isDone()); passed += STEP_MS) {
      await page.clock.runFor(STEP_MS);
      while (underWay > 0) await sleep(5);
    }
  };
}
