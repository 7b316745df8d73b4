import { parse, type AnyNode } from 'acorn';
import { ancestor } from 'acorn-walk';
import type { Plugin } from 'vite';

interface Use {
  start: number;
  end: number;
  text: string;
  /** What takes its place, given the variable that holds the text. */
  write: (variable: string) => string;
  /** The bytes that this saves, if the minifier gives the variable two letters. */
  saves: number;
}

/** The cipher's modules run for every byte or cell, so we leave them as they are and do not risk slowing them. */
const UNTOUCHED = /\/\/#region \S*(?:@noble|@scure|shared\/format)\/[^]*?\/\/#endregion/g;
const BYTES_TO_DECLARE = 8;

function usesIn(code: string): Use[] {
  const uses: Use[] = [];
  ancestor(parse(code, { ecmaVersion: 'latest' }), {
    MemberExpression({ computed, optional, object, property }) {
      // Engines have a fast path for `.length`, and a call to one of Google's services should stay easy to find.
      if (computed || property.type !== 'Identifier' || property.name === 'length') return;
      if (object.type === 'Identifier' && /(?:App|Service)$/.test(object.name)) return;
      if (code[property.start - 1] !== '.') return;
      uses.push({
        start: property.start - (optional ? 0 : 1),
        end: property.end,
        text: property.name,
        write: (variable) => `[${variable}]`,
        saves: property.name.length - (optional ? 4 : 3),
      });
    },
    Literal({ start, end, value }, _, ancestors) {
      const parent = ancestors.at(-2) as AnyNode;
      if (typeof value !== 'string' || parent.type === 'ExpressionStatement') return;
      if ('key' in parent && parent.key.start === start) return;
      uses.push({ start, end, text: value, write: (variable) => ` ${variable} `, saves: value.length });
    },
  });
  const untouched = [...code.matchAll(UNTOUCHED)];
  return uses.filter(
    ({ start, saves }) =>
      saves > 0 && !untouched.some(({ index, 0: region }) => start > index && start < index + region.length),
  );
}

/**
 * Makes the script smaller, since Apps Script loads all of it at each execution. A minifier cannot shorten strings or
 * property names, so we put those that repeat into variables: with `x = "sheetId"`, `a.sheetId` becomes `a[x]`.
 */
export const pooledNames: Plugin = {
  name: 'pooled-names',
  renderChunk(code) {
    const uses = usesIn(code).sort((a, b) => a.start - b.start);
    const savings = new Map<string, number>();
    for (const { text, saves } of uses) savings.set(text, (savings.get(text) ?? 0) + saves);
    const pooled = [...savings].filter(([text, saved]) => saved > text.length + BYTES_TO_DECLARE);
    if (pooled.length === 0) return undefined;
    const variables = new Map(pooled.map(([text], index) => [text, `pooled$${index}`]));
    const opening = /^var \w+ = \(function\(\w*\) \{(?:\s*["']use strict["'];)?/.exec(code)?.[0];
    if (!opening) throw new Error('The bundle starts in a new way. Adapt pooled-names.ts to it.');
    const declarations = [...variables].map(([text, variable]) => `${variable} = ${JSON.stringify(text)}`);
    let result = `${opening}\nvar ${declarations.join(', ')};`;
    let position = opening.length;
    for (const { start, end, text, write } of uses) {
      const variable = variables.get(text);
      if (!variable) continue;
      result += code.slice(position, start) + write(variable);
      position = end;
    }
    return result + code.slice(position);
  },
};
