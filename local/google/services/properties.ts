import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';

const MAX_VALUE_BYTES = 9 * 1024;
const MAX_STORE_BYTES = 500 * 1024;

type Store = Record<string, string>;

function requireRoom(store: Store): void {
  if (Object.values(store).some((value) => Buffer.byteLength(value) > MAX_VALUE_BYTES))
    throw new Refusal('Argument too large: value');
  if (Buffer.byteLength(Object.entries(store).flat().join('')) > MAX_STORE_BYTES)
    throw new Refusal(
      'You have exceeded the property storage quota. Please remove some properties and try again.',
    );
}

function createStore(execution: Execution, name: 'script' | 'user' | 'document', store: Store) {
  function write(method: string, added: object, removed: string[], key?: string): object {
    const body = Object.fromEntries(Object.entries(added).map(([field, value]) => [field, String(value)]));
    const fault = execution.google.onCall?.({
      service: 'Properties',
      method,
      params: { store: name, key },
      body,
    });
    if (fault === 'kill') execution.end('The execution was killed.');
    if (fault === 429) throw new Refusal('Service invoked too many times in a short time: properties.');
    if (fault === 500)
      throw new Refusal("We're sorry, a server error occurred. Please wait a bit and try again.");
    if (typeof fault === 'object' && !fault.applied) throw new Refusal(fault.message);
    const kept = Object.entries(store).filter(([field]) => !removed.includes(field));
    requireRoom({ ...Object.fromEntries(kept), ...body });
    for (const field of removed) Reflect.deleteProperty(store, field);
    Object.assign(store, body);
    if (fault === 'lost') throw new Refusal('Empty response');
    if (typeof fault === 'object') throw new Refusal(fault.message);
    return properties;
  }

  const properties = {
    getProperty: (key: string) => (Object.hasOwn(store, key) ? store[key] : null),
    getProperties: () => ({ ...store }),
    getKeys: () => Object.keys(store),
    setProperty: (key: string, value: unknown) => write('setProperty', { [key]: value }, [], key),
    setProperties: (added: object, deleteOthers = false) =>
      write('setProperties', added, deleteOthers ? Object.keys(store) : []),
    deleteProperty: (key: string) => write('deleteProperty', {}, [key], key),
    deleteAllProperties: () => write('deleteAllProperties', {}, Object.keys(store)),
  };
  return properties;
}

/** In a custom function, user properties are those of the spreadsheet's owner. */
function holderOf({ google, user, context, spreadsheetId }: Execution): string {
  if (context !== 'formula' || spreadsheetId === undefined) return user;
  return [...google.drive.item(spreadsheetId).roles].find(([, role]) => role === 'owner')?.[0] ?? user;
}

export function createPropertiesService(execution: Execution) {
  return {
    getScriptProperties() {
      execution.requireEnabled('PropertiesService.getScriptProperties');
      return createStore(execution, 'script', execution.google.scriptProperties);
    },
    /** There are none outside a spreadsheet, and a copy of one starts with none. */
    getDocumentProperties() {
      execution.requireEnabled('PropertiesService.getDocumentProperties');
      const { google, spreadsheetId } = execution;
      return spreadsheetId === undefined
        ? null
        : createStore(execution, 'document', google.document(spreadsheetId).properties);
    },
    getUserProperties() {
      execution.requireEnabled('PropertiesService.getUserProperties');
      return createStore(execution, 'user', execution.google.properties(holderOf(execution)));
    },
  };
}
