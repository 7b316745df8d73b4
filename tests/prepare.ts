// Runs before the tests: builds the add-on and makes sure that there is a browser.
import { ensureDist } from '../local/build/dist.ts';
import { ensureBrowser } from './support/browser.ts';

await ensureDist();
ensureBrowser();
