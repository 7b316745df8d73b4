import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { stringifyChunked } from '@discoveryjs/json-ext';

const replacer = (key: string, value: unknown): unknown =>
  typeof value === 'function' ? value(Number(key)) : value;

/**
 * Saves a resource as JSON. It may be longer than the longest string, and is never left half written. A function can stand
 * in for any value, so that the rows need not all be in memory. In a list, it is called with its index.
 */
export function saveJson(path: string, resource: object): void {
  const partial = `${path}.${process.pid}.partial`;
  const descriptor = openSync(partial, 'w');
  try {
    for (const chunk of stringifyChunked(resource, replacer)) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
  renameSync(partial, path);
}
