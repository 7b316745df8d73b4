// A downloaded clone that the reader chose.
import { Failure } from '../../shared/failure.ts';
import { MOST_KEY_FILE_BYTES } from '../../shared/keys/pasted.ts';
import { refusals } from '../../shared/language/words.ts';
import { checkFileSize } from '../../shared/workbook/file-limits.ts';
import { newTask } from '../ui/task.ts';
import type { Engine } from './engine.ts';
import { buffersIn } from './packed-sheets.ts';
import { newSource } from './source.ts';
import { ownScript, startWorker } from './worker.ts';

async function bytesOf(file: Blob): Promise<ArrayBuffer> {
  return file.arrayBuffer().catch(() => {
    throw new Failure('bad-file', refusals.unreadableFile);
  });
}

export const textOfKeyFile = async (file: File): Promise<string> =>
  new TextDecoder().decode(await bytesOf(file.slice(0, MOST_KEY_FILE_BYTES)));

export const KEY_FILE_TYPES = '.txt,.json,.eml';
export const isKeyFile = ({ name }: File): boolean => /\.(txt|json|eml)$/i.test(name);

export function openFile(file: File) {
  const source = newSource(startWorker<Engine>(ownScript));
  const reading = newTask();
  const read = reading.run(async () => {
    checkFileSize(file.size);
    const packed = await source.withWorkbookLibrary(async (own) => {
      const bytes = await bytesOf(file);
      return own('parse', new Uint8Array(bytes), [bytes]);
    });
    source.view.value = await source.ask('open', { name: file.name, packed }, buffersIn(packed));
  });
  return { ...source, name: file.name, reading, read, unlocking: newTask() };
}

export type OpenFile = ReturnType<typeof openFile>;
