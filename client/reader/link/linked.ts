// A clone that is read through the Sheets API. Most readers have a few rows, so its engine runs in the page.
import { signal } from '@preact/signals';
import { together } from '../../../shared/keys/pasted.ts';
import { newEngine } from '../engine.ts';
import { newSource } from '../source.ts';
import { startInPage } from '../worker.ts';
import { connectTo } from './sheets-api.ts';

export function openLinked(cloneId: string) {
  const connection = connectTo(cloneId);
  const source = newSource(startInPage(newEngine()));
  const title = signal<string>();
  return {
    ...source,
    title,
    waiting: connection.waiting,
    progress: connection.progress,
    read: source
      .ask('openLinked', { get: connection.get, cloneId })
      .then((found) => void (title.value = found)),
    unlockEveryRow: () => source.unlock({ ...together([]), keys: source.keys.value }, [], true),
    close() {
      connection.close();
      source.close();
    },
  };
}

export type OpenLinked = ReturnType<typeof openLinked>;
