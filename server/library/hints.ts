// Messages name the sidebar's controls, since most who read them use it. A script's author is also told the setting.
import { Failure } from '../../shared/failure.ts';

const SETTINGS: [words: string, hint: string][] = [
  ['keep only the last row', 'In a script, set "lastFor".'],
  ['set the header row yourself', 'In a script, set "headerRow".'],
  ['how many rows the header has', 'In a script, set "headerRows".'],
  ['rows are told apart by', 'In a script, set "anchor".'],
  ['is joined ', 'In a script, correct "join".'],
  ['another has its name', 'In a script, correct "sheetId".'],
  ['"is blank"', 'In a script, that test is "blank".'],
  ['without the About sheet', 'In a script, set "clone.portable".'],
];

export const withHints = (message: string): string =>
  message
    .split('\n')
    .map((line) =>
      [line, ...SETTINGS.flatMap(([words, hint]) => (line.includes(words) ? hint : []))].join(' '),
    )
    .join('\n');

export function hinting<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) error.message = withHints(error.message);
    throw error;
  }
}
