// Runs axe by its own steps for frames. @axe-core/playwright gives a frame one second to load axe,
// and on a busy machine leaves the frame out without a word.
import axe from 'axe-core';

async function withAxe(frame) {
  if (await frame.evaluate(() => !window.axe)) await frame.evaluate(axe.source);
  return frame;
}

/** The results of one frame, followed by those of the frames inside it, as `axe.finishRun` wants them. */
async function partialResults(frame, context) {
  await withAxe(frame);
  const inner = await frame.evaluate((given) => window.axe.utils.getFrameContexts(given), context);
  // As text, the results cross between the browser and Node many times faster.
  const results = [
    await frame.evaluate(async (given) => JSON.stringify(await window.axe.runPartial(given)), context),
  ];
  for (const { frameSelector, frameContext } of inner) {
    const element = await frame.evaluateHandle((path) => window.axe.utils.shadowSelect(path), frameSelector);
    results.push(...(await partialResults(await element.contentFrame(), frameContext)));
  }
  return results;
}

/** What axe finds in a page, or in just the frame that `frameSelector` names. */
export async function runAxe(page, frameSelector = undefined) {
  const context = { include: [frameSelector ? [frameSelector, 'html'] : ['html']] };
  const partials = await partialResults(page.mainFrame(), context);
  const found = await page.evaluate(async (texts) => {
    const { violations, passes } = await window.axe.finishRun(texts.map((text) => JSON.parse(text)));
    return JSON.stringify({ violations, passes });
  }, partials);
  return JSON.parse(found);
}
