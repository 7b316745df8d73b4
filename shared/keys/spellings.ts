// Phones, mail programs and chat apps change text on its way, and a person cannot see the difference.

/** Takes out marks that have no shape, such as soft hyphens, joiners and marks of direction. */
export const withoutInvisible = (text: string): string =>
  text.replace(/[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu, '');

const straightened = (text: string) =>
  text
    .replace(/[‘’‚‛ʼ]/g, "'")
    .replace(/[“”„‟]/g, '"')
    .replace(/—/g, '--')
    .replace(/[‐‑–]/g, '-');

const curled = (text: string) =>
  text
    .replace(/(^|\s)'/g, '$1‘')
    .replace(/'/g, '’')
    .replace(/(^|\s)"/g, '$1“')
    .replace(/"/g, '”');

/** What the owner may have typed, for a password that arrived like this. Most passwords have only one spelling. */
export function spellingsOf(password: string): string[] {
  const plain = straightened(withoutInvisible(password));
  return [...new Set([password, plain, curled(plain)])].filter(Boolean);
}
