import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';
import type { Spreadsheet } from './resource.ts';

const CHUNK_CHARACTERS = 1_000_000;

function* piecesOf(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null || Object.hasOwn(value, 'values'))
    return yield JSON.stringify(value);
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  yield isList ? '[' : '{';
  for (const [index, [name, item]] of entries.entries()) {
    yield (index > 0 ? ',' : '') + (isList ? '\n' : `${JSON.stringify(name)}:`);
    yield* piecesOf(item);
  }
  yield isList ? ']' : '}';
}

/** Saves a resource as JSON, a row to a line. It may be longer than the longest string, and is never left half written. */
export function saveJson(path: string, resource: Spreadsheet): void {
  const partial = `${path}.${process.pid}.partial`;
  const descriptor = openSync(partial, 'w');
  try {
    let chunk = '';
    for (const piece of piecesOf(resource)) {
      chunk += piece;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      writeFileSync(descriptor, chunk);
      chunk = '';
    }
    writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
  renameSync(partial, path);
}
