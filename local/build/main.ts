import { buildDist, IS_CHECKOUT } from './dist.ts';
import { checkApiKey, writeSite } from './site.ts';

const given = process.env.READER_API_KEY;
const apiKey = given ? checkApiKey(given, 'READER_API_KEY') : undefined;
await buildDist();
if (IS_CHECKOUT) writeSite(apiKey);
