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

/** Takes `de`, or `de-AT` or `de_AT` as the same. Throws for a language that is not in `LOCALES`. */
export function localeOf(code = 'en'): Locale {
  const [language] = code.trim().toLowerCase().split(/[-_]/);
  const locale = KNOWN.find((known) => known.code === language);
  if (locale) return locale;
  const codes = KNOWN.map((known) => known.code).join(', ');
  throw new Error(`There is no sample data for the locale "${code}". Choose one of ${codes}.`);
}

export function fakerFor({ words }: Locale, randomizer: Randomizer): Faker {
  const faker = new Faker({ locale: [words, en, base], randomizer });
  // Faker counts its dates from today unless it is given a day.
  faker.setDefaultRefDate('2025-01-01T00:00:00Z');
  return faker;
}
