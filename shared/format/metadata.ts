// The names of a clone's developer metadata. All of it is public, and any editor can change it.
export interface Metadata {
  key: string;
  value: string;
}

/** The metadata keys of a clone's public key and of its columns' tags. A script may choose its own. */
export interface MetadataNames {
  public: string;
  encrypted: string;
  visibility: string;
}

export const STANDARD_NAMES: MetadataNames = {
  public: 'columnseal-public',
  encrypted: 'columnseal-encrypted',
  visibility: 'DOCUMENT',
};
const BMCRYPTER_NAMES: MetadataNames = {
  public: 'simple-crypto-public',
  encrypted: 'simple-crypto-encrypted',
  visibility: 'DOCUMENT',
};

export const ANCHOR_KEY = 'columnseal-anchor';
/**
 * Identifies a sheet that the add-on made, and so may replace without asking. Its value is the lineage of the sheet's
 * last publish.
 */
export const MADE_KEY = 'columnseal-sheet';
/** Identifies the About sheet. */
export const ABOUT_KEY = 'columnseal-about';

export const namesToTry = (names: MetadataNames): MetadataNames[] => [names, STANDARD_NAMES, BMCRYPTER_NAMES];

export const publicKeyOf = (
  { metadata }: { metadata: Metadata[] },
  names: MetadataNames,
): string | undefined =>
  namesToTry(names)
    .map((tried) => metadata.find(({ key }) => key === tried.public)?.value)
    .find((value) => value !== undefined && value !== '');
