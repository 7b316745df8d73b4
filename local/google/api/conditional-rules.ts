// Conditional format rules are kept and moved with their cells, but never applied.
import { Refusal } from '../errors.ts';
import { clip } from '../model/boxes.ts';
import { requireUnprotected } from '../model/obstacles.ts';
import { gridById } from '../model/sheets.ts';
import type { Rule, Sheet } from '../model/spreadsheet.ts';
import { kind } from './kind.ts';
import { areaOf, boxOf, gridRangeOf } from './ranges.ts';
import { CONDITIONAL_RULE, type ConditionalRule } from './resources.ts';

export const ruleOf = (sheet: Sheet, { ranges = [], ...effect }: ConditionalRule): Rule => ({
  boxes: ranges.map((range) => clip({ sheet, box: boxOf(sheet, range) }).box),
  effect: structuredClone(effect),
});

export const describeRule = (sheet: Sheet, { boxes, effect }: Rule): ConditionalRule => ({
  ranges: boxes.map((box) => gridRangeOf(sheet, box)),
  ...effect,
});

const ALLOWED = /^(bold|italic|strikethrough|(fore|back)groundColor(Style)?)$/;

/** A person can give a rule more, such as an underline, and a loaded file may have it. The API refuses to add it. */
function requireAllowedFormat({ booleanRule }: ConditionalRule): void {
  const { textFormat, ...others } = booleanRule?.format ?? {};
  const isEmpty = textFormat && Object.keys(textFormat).length === 0;
  if (isEmpty || !Object.keys({ ...textFormat, ...others }).every((name) => ALLOWED.test(name)))
    throw new Refusal(
      'ConditionalFormatRule.format only supports bold, italic, strikethrough, foreground color and background color.',
    );
}

export const RULE_KINDS = {
  addConditionalFormatRule: kind(
    { rule: CONDITIONAL_RULE, index: 'int' },
    (file, { rule = {}, index = 0 }) => {
      const { sheet } = areaOf(file, rule.ranges?.[0]);
      if (rule.ranges?.some((range) => areaOf(file, range).sheet !== sheet))
        throw new Refusal('All ranges of a conditional format rule must be on the same grid.');
      if (!rule.booleanRule === !rule.gradientRule)
        throw new Refusal('Exactly one of booleanRule and gradientRule must be set.');
      requireAllowedFormat(rule);
      if (index < 0 || index > sheet.rules.length) throw new Refusal(`The index is out of range: ${index}`);
      const added = ruleOf(sheet, rule);
      for (const box of added.boxes) requireUnprotected(file, { sheet, box });
      sheet.rules = [...sheet.rules.slice(0, index), added, ...sheet.rules.slice(index)];
    },
  ),
  deleteConditionalFormatRule: kind({ sheetId: 'int', index: 'int' }, (file, { sheetId, index = 0 }) => {
    const sheet = gridById(file, sheetId);
    const rule = sheet.rules[index];
    if (!rule) throw new Refusal(`No conditional format on sheet: ${sheet.id} at index: ${index}`);
    for (const box of rule.boxes) requireUnprotected(file, { sheet, box });
    sheet.rules = sheet.rules.filter((other) => other !== rule);
    return { rule: describeRule(sheet, rule) };
  }),
};
