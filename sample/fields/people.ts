import { column, type Field } from '../field.ts';
import { anyOf } from '../stream.ts';
import { characters } from './strings.ts';

/** Reserved by RFC 2606, so that no message can reach a real person. */
const DOMAINS = ['example.com', 'example.net', 'example.org'];

/**
 * Makes a function such as `city`. Its field uses the table's locale, or the one given, as in `city({ locale: 'de' })`.
 */
const worded =
  (field: Field<string>) =>
  (own?: string | { locale?: string }): Field<string> => {
    const code = typeof own === 'object' ? own?.locale : own;
    // If a definition has `Name: f.city` without the brackets, `own` is a `Draw`, whose `locale` is an object. We
    // ignore it here, and `generate` reports the mistake.
    return column(field, typeof code === 'string' ? { locale: code } : {});
  };

export const firstName = worded(({ faker }) => faker.person.firstName());
export const lastName = worded(({ faker }) => faker.person.lastName());
export const streetAddress = worded(({ faker }) => faker.location.streetAddress());
export const city = worded(({ faker }) => faker.location.city());
export const postcode = worded(({ faker }) => faker.location.zipCode());
export const company = worded(({ faker }) => faker.company.name());
export const phone = worded(({ faker }) => faker.phone.number({ style: 'national' }));

export const fullName = worded(({ faker, locale }) => {
  const [given, family] = [faker.person.firstName(), faker.person.lastName()];
  return locale.familyNameFirst ? `${family} ${given}` : `${given} ${family}`;
});

const mailboxOf = (name: string): string =>
  name
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .normalize('NFKD')
    .replace(/[^a-z ]/g, '')
    .trim()
    .replace(/ +/g, '.');

/** An address that is unique in its column. It follows the name in `nameColumn`, if that is in Latin letters. */
export function email<Row = unknown>(nameColumn?: keyof NoInfer<Row>): Field<string, Row> {
  const [anyName, anyLetters] = [fullName(), characters([4, 8], { classes: ['lower'] })];
  return (draw) => {
    const name = nameColumn === undefined ? anyName(draw) : String(draw.row[nameColumn]);
    return `${mailboxOf(name) || anyLetters(draw)}${draw.index + 1}@${anyOf(draw.random, DOMAINS)}`;
  };
}
