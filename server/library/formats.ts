// Turns a script's formats into requests. Their options are named after a range's setters: `{ fontWeights: 'bold' }`
// stands for `setFontWeights`.
import colourNames from 'color-name';
import * as v from 'valibot';
import { Failure } from '../../shared/failure.ts';
import { quoted } from '../../shared/wording.ts';
import { setCellFormat, type Area } from '../google/requests.ts';
import type { Request } from '../google/sheets.ts';
import { checked, Text } from './options.ts';

/** Fields of Google's `CellFormat`, such as `textFormat.bold`. One with no value is reset. */
export type Fields = Record<string, unknown>;

function colourOf(css: string, method: string): GoogleAppsScript.Sheets.Schema.Color {
  const text = css.trim().toLowerCase();
  const digits = /^#([0-9a-f]{3}|[0-9a-f]{6})$/.exec(text)?.[1];
  const parts = digits
    ?.match(digits.length === 3 ? /./g : /../g)
    ?.map((part) => parseInt(part.padEnd(2, part), 16));
  const [red, green, blue] = parts ?? Object.entries(colourNames).find(([name]) => name === text)?.[1] ?? [];
  if (red === undefined || green === undefined || blue === undefined) {
    throw new Failure(
      'bad-settings',
      `${method} does not know the colour ${quoted(text)}. Use a name such as "yellow", or digits such as "#ffcc00".`,
    );
  }
  return { red: red / 255, green: green / 255, blue: blue / 255 };
}

/** A colour is stored in two fields, and this one wins. */
const styleOf = (css: string, method: string) => ({ rgbColor: colourOf(css, method) });

/** The API wants a pattern's type, which decides whether the cell is read back as a date. */
function numberFormatOf(pattern: string): GoogleAppsScript.Sheets.Schema.NumberFormat {
  const codes = pattern.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, '');
  const hasTime = /[hs]/i.test(codes);
  const hasDate = /[dy]/i.test(codes) || (!hasTime && /m/i.test(codes));
  if (hasDate) return { type: hasTime ? 'DATE_TIME' : 'DATE', pattern };
  if (hasTime) return { type: 'TIME', pattern };
  return { type: pattern === '@' ? 'TEXT' : codes.includes('%') ? 'PERCENT' : 'NUMBER', pattern };
}

interface Option {
  plural: string;
  fieldsOf(value: unknown, path: string, method: string): Fields;
}

/** `null` resets the option, as it does in a range's setter. */
function option<Schema extends v.GenericSchema>(
  plural: string,
  schema: Schema,
  fields: Record<string, (value: v.InferOutput<Schema>, method: string) => unknown>,
): Option {
  return {
    plural,
    fieldsOf(given, path, method) {
      const value = given === null || given === '' ? undefined : checked(path, schema, given);
      return Object.fromEntries(
        Object.entries(fields).map(([field, make]) => [
          field,
          value === undefined ? value : make(value, method),
        ]),
      );
    },
  };
}

const word = (...words: string[]) =>
  v.pipe(
    v.unknown(),
    v.transform((given) => String(given).toLowerCase()),
    v.picklist(words),
  );
const upperCase = (text: string) => (text === 'normal' ? undefined : text.toUpperCase());

const OPTIONS: Record<string, Option> = {
  background: option('backgrounds', Text, { backgroundColor: colourOf, backgroundColorStyle: styleOf }),
  fontColor: option('fontColors', Text, {
    'textFormat.foregroundColor': colourOf,
    'textFormat.foregroundColorStyle': styleOf,
  }),
  fontFamily: option('fontFamilies', Text, { 'textFormat.fontFamily': String }),
  fontSize: option('fontSizes', v.pipe(v.unknown(), v.transform(Number), v.number(), v.minValue(1)), {
    'textFormat.fontSize': Math.round,
  }),
  fontWeight: option('fontWeights', word('bold', 'normal'), {
    'textFormat.bold': (weight) => weight === 'bold',
  }),
  fontStyle: option('fontStyles', word('italic', 'normal'), {
    'textFormat.italic': (style) => style === 'italic',
  }),
  fontLine: option('fontLines', word('underline', 'line-through', 'none'), {
    'textFormat.underline': (line) => line === 'underline',
    'textFormat.strikethrough': (line) => line === 'line-through',
  }),
  horizontalAlignment: option('horizontalAlignments', word('left', 'center', 'right', 'normal'), {
    horizontalAlignment: upperCase,
  }),
  verticalAlignment: option('verticalAlignments', word('top', 'middle', 'bottom'), {
    verticalAlignment: upperCase,
  }),
  numberFormat: option('numberFormats', Text, {
    numberFormat: (pattern) => (/^general$/i.test(pattern) ? undefined : numberFormatOf(pattern)),
  }),
  wrap: option('wraps', v.unknown(), { wrapStrategy: (wraps) => (wraps ? 'WRAP' : 'OVERFLOW_CELL') }),
  wrapStrategy: option('wrapStrategies', word('wrap', 'overflow', 'clip'), {
    wrapStrategy: (strategy) => (strategy === 'overflow' ? 'OVERFLOW_CELL' : upperCase(strategy)),
  }),
};

export const FORMAT_NAMES = Object.entries(OPTIONS).flatMap(([singular, { plural }]) => [singular, plural]);

/** Throws `bad-settings` for an option or a value that it does not know. A null format resets every option. */
export function formatFields(method: string, format: ColumnSeal.Format | null): Fields {
  const everything = () => Object.fromEntries(Object.keys(OPTIONS).map((name) => [name, null]));
  const given = checked(
    `${method}(format)`,
    v.record(v.string(), v.unknown()),
    format === null ? everything() : format,
  );
  const fields: Fields = {};
  for (const [name, value] of Object.entries(given).filter((entry) => entry[1] !== undefined)) {
    const [, found] =
      Object.entries(OPTIONS).find(([singular, { plural }]) => name === singular || name === plural) ?? [];
    if (!found) {
      const known = Object.values(OPTIONS).map(({ plural }) => plural);
      throw new Failure(
        'bad-settings',
        `${method} has no format ${quoted(name)}. Use one of: ${known.join(', ')}.`,
      );
    }
    Object.assign(fields, found.fieldsOf(value, `${method}(format).${name}`, method));
  }
  return fields;
}

export function cellFormatOf(fields: Fields): GoogleAppsScript.Sheets.Schema.CellFormat {
  const format: Record<string, unknown> = {};
  for (const [field, value] of Object.entries(fields).filter((entry) => entry[1] !== undefined)) {
    const [outer = '', inner] = field.split('.');
    format[outer] = inner ? { ...(format[outer] as object | undefined), [inner]: value } : value;
  }
  return format;
}

export function formatRequests(area: Area, fields: Fields): Request[] {
  const isEmpty = area.rows.end <= area.rows.start || area.columns.end <= area.columns.start;
  if (isEmpty || Object.keys(fields).length === 0) return [];
  return [setCellFormat(area, cellFormatOf(fields), Object.keys(fields))];
}
