import { column, type Field } from '../field.ts';
import { pick } from './choices.ts';
import { lookUp } from './derived.ts';
import { template } from './strings.ts';

/** Made-up units to the US dollar, of a plausible size. */
const RATES = { USD: 1, EUR: 0.92, GBP: 0.79, JPY: 150.5, CHF: 0.88, CAD: 1.36, AUD: 1.52, INR: 83.25 };

/** Eight digits as text, so that leading zeros stay. */
export const accountNumber = (): Field<string> => column(template('########'), { format: 'TEXT:@' });

export const sortCode = (): Field<string> => column(template('##-##-##'), { format: 'TEXT:@' });

export const currency = (): Field<string> => pick(Object.keys(RATES));

/** The rate of the currency in another column. */
export const rate = <Row>(currencyColumn: keyof NoInfer<Row>): Field<number, Row> =>
  column<number, Row>(({ row }) => lookUp(RATES, String(row[currencyColumn])), { format: 'NUMBER:0.0000' });
