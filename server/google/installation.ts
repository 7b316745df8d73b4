// What whoever installed this copy has set: in its script properties, or else with the options of `deploy`.
import type { Deployed } from '../../shared/contract/reader-page.ts';

/** `deploy` pushes a file that defines it, because clasp cannot set a script property. */
declare const columnSealDeployed_: Deployed | undefined;

const deployed = (): Partial<Record<string, string>> =>
  typeof columnSealDeployed_ === 'undefined' ? {} : columnSealDeployed_;

export const installedValue = (name: string): string | undefined =>
  PropertiesService.getScriptProperties().getProperty(name)?.trim() || deployed()[name];

/**
 * Readers bring their keys to the reader page, so an address that is not HTTPS is left out. The exception is this
 * computer's own, where the playground runs: a request to it crosses no network.
 */
export function installedReaderUrl(): string | undefined {
  const url = installedValue('READER_URL');
  return url && /^(https:\/\/\S+|http:\/\/127\.0\.0\.1:\d+\/\S*)$/i.test(url) ? url : undefined;
}
