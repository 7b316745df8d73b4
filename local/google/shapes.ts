import { appendFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Call } from './api/call.ts';

const seen = new Set<string>();

/** Notes each field's path and type, and the text of masks and enums. Returns whether any was new. */
function note(value: unknown, path: string): boolean {
  let isNew = false;
  if (Array.isArray(value) && value.length > 0) {
    for (const item of value) isNew = note(item, path) || isNew;
  } else if (typeof value === 'object' && value !== null && Object.keys(value).length > 0) {
    for (const [name, item] of Object.entries(value)) isNew = note(item, `${path}.${name}`) || isNew;
  } else {
    const isLiteral =
      typeof value === 'string' && /(fields|type|option|dimension|strategy|visibility)$/i.test(path);
    const shape = `${path}:${isLiteral ? value : typeof value}`;
    isNew = !seen.has(shape);
    seen.add(shape);
  }
  return isNew;
}

let largest = 0;

/** If COLUMNSEAL_TRACE names a folder, appends there each call that has a new shape or the largest body yet. */
export function recordShape(call: Call, bytes: number): void {
  const folder = process.env.COLUMNSEAL_TRACE;
  if (!folder || !(note(call, call.method) || bytes > largest)) return;
  largest = Math.max(largest, bytes);
  mkdirSync(folder, { recursive: true });
  appendFileSync(join(folder, `${process.pid}-${threadId}.jsonl`), `${JSON.stringify(call)}\n`);
}
