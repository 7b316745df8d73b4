import type { Range } from '../contract.ts';
import { attempt } from './notice.ts';
import { editSelection, selectedRange } from './selection.ts';
import { textOfRange } from './session.ts';

/** The last copy made here. While the clipboard holds its text, a paste brings its formulas and formats too. */
let copied: Promise<{ source: Range; text: string } | undefined> = Promise.resolve(undefined);

export function copy(): void {
  const source = selectedRange();
  const copying = textOfRange(source).then(async (text) => {
    await navigator.clipboard.writeText(text);
    return { source, text };
  });
  attempt(copying);
  copied = copying.catch(() => undefined);
}

export function pasteText(pasted: string, valuesOnly = false): void {
  // Windows gives the clipboard's lines back with its own line ends.
  const text = pasted.replaceAll('\r\n', '\n');
  const pasting = copied.then((last) =>
    editSelection({ kind: 'paste', text, valuesOnly, source: last?.text === text ? last.source : undefined }),
  );
  attempt(pasting);
}

export function pasteFromClipboard(valuesOnly: boolean): void {
  attempt(copied.then(() => navigator.clipboard.readText()).then((text) => pasteText(text, valuesOnly)));
}
