import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';

const CHUNK_CHARACTERS = 1_000_000;

function* piecesOf(value: unknown): Generator<string> {
  if (typeof value !== 'object' || value === null || Object.hasOwn(value, 'values'))
    return yield JSON.stringify(value);
  let before = '';
  if (Symbol.iterator in value) {
    yield '[';
    for (const item of value as Iterable<unknown>) {
      yield `${before}\n`;
      yield* piecesOf(item ?? null);
      before = ',';
    }
    return yield ']';
  }
  yield '{';
  for (const [name, item] of Object.entries(value)) {
    if (item === undefined) continue;
    yield `${before}${JSON.stringify(name)}:`;
    yield* piecesOf(item);
    before = ',';
  }
  yield '}';
}

/**
 * Saves a resource as JSON, a row to a line. It may be longer than the longest string, and is never left half written.
 * A generator can stand in for any list, so that the rows need not all be in memory.
 */
export function saveJson(path: string, resource: object): void {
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
