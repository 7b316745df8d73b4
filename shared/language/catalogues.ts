// To add a language, copy en.ts, translate it, and list it here under its code.
import * as de from './de.ts';
import * as en from './en.ts';
import * as es from './es.ts';
import * as fr from './fr.ts';
import type { Catalogue } from './words.ts';

export const CATALOGUES = new Map<string, Catalogue>(Object.entries({ en, de, fr, es }));

/** The first of a browser's languages, such as "de-CH", that has a catalogue. Otherwise English. */
export const catalogueFor = (wanted: readonly string[]): Catalogue =>
  wanted.map((tag) => CATALOGUES.get(tag.toLowerCase().replace(/-.*/, ''))).find(Boolean) ?? en;
