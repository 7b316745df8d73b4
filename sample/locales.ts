import { base, de, en, es, Faker, fr, ja, type LocaleDefinition, type Randomizer } from '@faker-js/faker';

export interface Locale {
  code: string;
  label: string;
  words: LocaleDefinition;
  familyNameFirst?: boolean;
}

// Each locale's words go into the sample dialog's HTML file, so the list is short.
const KNOWN: Locale[] = [
  { code: 'en', label: 'English', words: en },
  { code: 'de', label: 'German', words: de },
  { code: 'es', label: 'Spanish', words: es },
  { code: 'fr', label: 'French', words: fr },
  { code: 'ja', label: 'Japanese', words: ja, familyNameFirst: true },
];

export const LOCALES = KNOWN.map(({ code, label }) => ({ code, label }));

/** A language, then perhaps a script and a region, then perhaps what a shell adds, as in `de_DE.UTF-8`. */
const CODE = /^([a-z]{2})(?:[-_](?:latn|jpan))?(?:[-_]([a-z]{2}|\d{3}))?(?:[.@].+|-u-.+)?$/;

// ZZ is the standard's own code for an unknown region.
const isRegion = (region: string): boolean =>
  region !== 'zz' &&
  new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(region.toUpperCase()) !== undefined;

/**
 * Takes `de`, or `de-AT` or `de_AT` as the same. Throws for a language that is not in `LOCALES`, and for a region that
 * does not exist.
 */
export function localeOf(code = 'en'): Locale {
  const [, language, region] = CODE.exec(String(code).trim().toLowerCase()) ?? [];
  const locale = KNOWN.find((known) => known.code === language);
  if (locale && (region === undefined || isRegion(region))) return locale;
  const codes = KNOWN.map((known) => known.code).join(', ');
  throw new Error(`There is no sample data for the locale "${code}". Choose one of ${codes}.`);
}

export function fakerFor({ words }: Locale, randomizer: Randomizer): Faker {
  const faker = new Faker({ locale: [words, en, base], randomizer });
  // Faker counts its dates from today unless it is given a day.
  faker.setDefaultRefDate('2025-01-01T00:00:00Z');
  return faker;
}
