import type { Field } from '../field.ts';
import { anyOf } from '../stream.ts';
import { characters } from './strings.ts';

/** Reserved by RFC 2606, so that no message can reach a real person. */
const DOMAINS = ['example.com', 'example.net', 'example.org'];

export const firstName = (): Field<string> => (draw) => draw.faker.person.firstName();
export const lastName = (): Field<string> => (draw) => draw.faker.person.lastName();
export const streetAddress = (): Field<string> => (draw) => draw.faker.location.streetAddress();
export const city = (): Field<string> => (draw) => draw.faker.location.city();
export const postcode = (): Field<string> => (draw) => draw.faker.location.zipCode();
export const company = (): Field<string> => (draw) => draw.faker.company.name();
export const phone = (): Field<string> => (draw) => draw.faker.phone.number({ style: 'national' });

export const fullName =
  (): Field<string> =>
  ({ faker, locale }) => {
    const [given, family] = [faker.person.firstName(), faker.person.lastName()];
    return locale.familyNameFirst ? `${family} ${given}` : `${given} ${family}`;
  };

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
