import { isBlank } from '../cells.ts';
import { fold } from './names.ts';
import type { Column } from './table.ts';

function passesLuhn(digits: string): boolean {
  const sum = [...digits].reverse().reduce((total, digit, place) => {
    const value = Number(digit) * (place % 2 === 1 ? 2 : 1);
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  return sum % 10 === 0;
}

const squeezed = (text: string) => text.replace(/[ -]/g, '');

const SIGNS: { looksLike: string; header: RegExp; content?: (text: string) => boolean }[] = [
  {
    looksLike: 'pay',
    header:
      /\b(pay|salary|salaries|wages?|bonus|bonuses|compensation|income|remuneration|earnings|commission|(hourly|day|daily) rate|gehalt|lohn|salaire|salario|sueldo)\b/,
  },
  { looksLike: 'birth dates', header: /\b(birth\w*|dob|d o b|born|geburt\w*|naissance|nacimiento)\b/ },
  {
    looksLike: 'national ids',
    header: /\b(ssn|nino|ni (number|no)|social security|national (id|insurance)|passport|tax (id|number))\b/,
    content: (text) => /^\d{3}-\d\d-\d{4}$/.test(text) || /^[A-Z]{2}\d{6}[A-D]$/.test(squeezed(text)),
  },
  {
    looksLike: 'bank details',
    header: /\b(iban|bic|swift|sort code|routing|bank account|(account|acct) (number|no))\b/,
    content: (text) => /^[A-Z]{2}\d\d[A-Z0-9]{11,30}$/.test(squeezed(text)),
  },
  {
    looksLike: 'card numbers',
    header: /\b((credit|debit) card|card (number|no)|cvv|cvc)\b/,
    content: (text) => /^[2-6]\d{12,18}$/.test(squeezed(text)) && passesLuhn(squeezed(text)),
  },
  {
    looksLike: 'advice or ratings',
    header:
      /\b(advice|recommendations?|ratings?|appraisals?|performance|evaluations?|assessments?|feedback|disciplinary|grievances?|beurteilung|bewertung)\b/,
  },
  {
    looksLike: 'health details',
    header:
      /\b(health|medical|medications?|diagnos[ie]s|illness(es)?|sick(ness)?|disabilit(y|ies)|allerg(y|ies)|pregnan(t|cy)|symptoms?|blood (type|group)|krank\w*|diagnose|salud)\b/,
  },
  {
    looksLike: 'home addresses',
    header:
      /^(?!.*\b(e ?mail|ip|web|mac|url|office|work|business|company|site)\b).*\b(address(es)?|street|post ?code|postal code|zip( ?code)?|anschrift|adresse|domicilio)\b/,
  },
  {
    looksLike: 'e-mail addresses',
    header: /\be ?mails?\b/,
    content: (text) => /^[^\s@]+@[^\s@]+\.[a-z]{2,}$/i.test(text),
  },
];

/** What a header says its column holds, if that is usually private. */
export function sensitiveHeader(header: string): string | undefined {
  const words = fold(header.replace(/([a-z])([A-Z])/g, '$1 $2')).replace(/[^\p{L}]+/gu, ' ');
  return SIGNS.find((sign) => sign.header.test(words))?.looksLike;
}

/** What a column seems to hold, by its first values or by its header, if that is usually private. */
export function looksSensitive({ header, samples }: Column): string | undefined {
  const texts = samples
    .filter((cell) => !isBlank(cell))
    .map(({ value }) => String(value).trim().slice(0, 200));
  const often = (test: (text: string) => boolean) => texts.filter(test).length > texts.length / 3;
  return SIGNS.find(({ content }) => content && often(content))?.looksLike ?? sensitiveHeader(header);
}
