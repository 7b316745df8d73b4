import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';

const MAX_KEY = 250;
const MAX_VALUE_BYTES = 100 * 1024;
const MAX_ITEMS = 1000;
const MAX_SECONDS = 21_600;

function createCache(execution: Execution) {
  const { cache } = execution.google.account(execution.user);

  function get(key: string): string | null {
    const item = cache.get(key);
    return item && item.expires > execution.now() ? item.value : null;
  }

  function put(key: string, value: unknown, seconds = 600): void {
    if (key.length > MAX_KEY) throw new Refusal('Argument too large: key');
    if (Buffer.byteLength(String(value)) > MAX_VALUE_BYTES) throw new Refusal('Argument too large: value');
    cache.delete(key);
    cache.set(key, {
      value: String(value),
      expires: execution.now() + Math.min(seconds, MAX_SECONDS) * 1000,
    });
    const [oldest = ''] = cache.keys();
    if (cache.size > MAX_ITEMS) cache.delete(oldest);
  }

  return {
    get,
    put,
    getAll: (keys: string[]) =>
      Object.fromEntries(keys.filter((key) => get(key) !== null).map((key) => [key, get(key)])),
    putAll: (items: object, seconds?: number) =>
      Object.entries(items).forEach(([key, value]) => put(key, value, seconds)),
    remove: (key: string) => void cache.delete(key),
    removeAll: (keys: string[]) => keys.forEach((key) => cache.delete(key)),
  };
}

export function createCacheService(execution: Execution) {
  return {
    getUserCache() {
      execution.requireEnabled('CacheService.getUserCache');
      return createCache(execution);
    },
  };
}
