// What the catalogues share: figures, plurals, lists and times in one language.

/** The first few of some cells or rows, and how many there are in all. */
export interface Some {
  first: string[];
  count: number;
}

/** `more` ends a list that is cut short, as in "A, B and 3 more". */
export function grammarOf(tag: string, quote: (name: string) => string, more: (count: string) => string) {
  const figure = (count: number) => count.toLocaleString(tag);
  const isOne = (count: number) => new Intl.PluralRules(tag).select(count) === 'one';
  const some = ({ first, count }: Some) =>
    new Intl.ListFormat(tag).format(
      count > first.length ? [...first, more(figure(count - first.length))] : first,
    );
  return {
    figure,
    counted: (count: number, one: string, many: string) => `${figure(count)} ${isOne(count) ? one : many}`,
    some,
    names: (all: string[]) => some({ first: all.slice(0, 10).map(quote), count: all.length }),
    /** In the reader's own time zone. */
    timeOf: (instant: number) =>
      new Date(instant).toLocaleString(tag, { dateStyle: 'medium', timeStyle: 'short' }),
  };
}
