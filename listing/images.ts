import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../local/build/dist.ts';
import { ensureBrowser, launchBrowser } from '../tests/support/browser.ts';

/** The sizes that the Marketplace and the consent screen ask for. */
export const IMAGES = [
  { source: 'icon', width: 32, height: 32 },
  { source: 'icon', width: 120, height: 120 },
  { source: 'icon', width: 128, height: 128 },
  { source: 'banner', width: 220, height: 140 },
].map((image) => ({
  ...image,
  path: join(ROOT, 'listing/images', `${image.source}-${image.width}x${image.height}.png`),
}));

export async function renderImages(): Promise<void> {
  ensureBrowser();
  const browser = await launchBrowser();
  try {
    for (const { source, width, height, path } of IMAGES) {
      const page = await browser.newPage({ viewport: { width, height } });
      const svg = readFileSync(join(ROOT, 'listing', `${source}.svg`), 'utf8');
      await page.setContent(
        `<style>body { margin: 0 } svg { display: block; will-change: opacity }</style>${svg}`,
      );
      await page.screenshot({ path, omitBackground: true });
    }
  } finally {
    await browser.close();
  }
}
