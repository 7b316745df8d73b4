// What whoever installed this copy has set in its script properties.

export const installedValue = (name: string): string | undefined =>
  PropertiesService.getScriptProperties().getProperty(name)?.trim() || undefined;

/** Readers bring their keys to the reader page, so an address that is not HTTPS is left out. */
export function installedReaderUrl(): string | undefined {
  const url = installedValue('READER_URL');
  return url && /^https:\/\/\S+$/i.test(url) ? url : undefined;
}
