// The people whom a cell names. A person is an e-mail address, in any case.
import { showsError, type Cell } from '../cells.ts';
import { tidy } from './names.ts';

/** One item of a list: an address, or a name and then its address in angle brackets, as mail programs copy them. */
const ITEM = /(?:"[^"]*"|[^;\n\r<@"]|@(?=[^\s,;<]*['"]? *<))*<([^<>]*)>|[^,;\n\r]+/g;
const ADDRESS = /^[^\s@<>()",;:]+@(?:[^\s@<>()",;:.]+\.)+[^\s@<>()",;:.]+$/;
const PLAIN_ADDRESS = /^[a-z\d._+-]+@(?:[a-z\d-]+\.)+[a-z]+$/;
/** No cell of people is longer. It bounds the search for items. */
const MOST_CHARACTERS = 5_000;

/** Gives nothing for text that is no address. */
export function personOf(text: string): string | undefined {
  const address = tidy(text)
    .toLowerCase()
    .replace(/^(['"])(.*)\1$/, '$2')
    .replace(/^mailto:/, '');
  return address.length <= 254 && ADDRESS.test(address) ? address : undefined;
}

export interface CellAddresses {
  people: string[];
  /** The cell also holds something that is no address. */
  hasOther?: boolean;
}

export function peopleIn(cell: Cell): CellAddresses {
  const text = String(cell.value);
  if (showsError(cell) || text.length > MOST_CHARACTERS) return { people: [], hasOther: true };
  if (text.length <= 254 && PLAIN_ADDRESS.test(text)) return { people: [text] };
  const items = [...text.matchAll(ITEM)]
    .map(([whole, inBrackets]) => inBrackets ?? whole)
    .filter((item) => tidy(item) !== '')
    .map(personOf);
  return {
    people: [...new Set(items.flatMap((person) => person ?? []))].sort(),
    hasOther: items.includes(undefined),
  };
}
