// Each export becomes a plain top-level function, or variable, of the Apps Script project.
import { keepFilesOn } from './google/uploads.ts';
import { keptFiles } from './jobs/kept-files.ts';

keepFilesOn(keptFiles);

export { call } from './addon/calls.ts';
export { onInstall, onOpen, openCheckDialog, openSampleDialog, openSidebar } from './addon/menu.ts';
export { refreshOnSchedule } from './addon/schedule.ts';
export { CrypterMeta, GasCrypt, randomString } from './library/crypter-meta.ts';
export { newCrypter } from './library/crypter.ts';
export { newDecrypter } from './library/decrypter.ts';
export { PreFiddler } from './library/prefiddler.ts';
