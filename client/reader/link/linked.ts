// A clone that is read through the Sheets API. The page fetches, and its worker parses and decrypts.
import { signal } from '@preact/signals';
import { together } from '../../../shared/keys/pasted.ts';
import { COVER_QUERY } from '../../../shared/link/requests.ts';
import { newSource } from '../source.ts';
import { connectTo } from './sheets-api.ts';

export function openLinked(cloneId: string) {
  const connection = connectTo(cloneId);
  // The worker always asks for this first. Sending it now lets it travel while the worker starts.
  const early = [connection.get(COVER_QUERY)];
  early[0]?.catch(() => undefined);
  const source = newSource((query) => early.pop() ?? connection.get(query));
  const title = signal<string>();
  return {
    ...source,
    title,
    waiting: connection.waiting,
    progress: connection.progress,
    read: source.ask('openLinked', cloneId).then((found) => void (title.value = found)),
    unlockEveryRow: () => source.unlock({ ...together([]), keys: source.keys.value }, [], true),
    close() {
      connection.close();
      source.close();
    },
  };
}

export type OpenLinked = ReturnType<typeof openLinked>;
