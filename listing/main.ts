// Writes the listing's generated files: the third-party notices and the PNG images.
import { writeFileSync } from 'node:fs';
import { renderImages } from './images.ts';
import { notices, NOTICES } from './notices.ts';

writeFileSync(NOTICES, await notices());
await renderImages();
