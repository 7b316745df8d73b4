import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';

/**
 * Strips comments as HtmlService is reported to: even where `//` is inside a string, a pattern or a template literal.
 */
function stripComments(html: string): string {
  return html
    .replace(/<!--.*?-->/gs, '')
    .replace(
      /(<script\b[^>]*>)(.*?)(?=<\/script>)/gis,
      (_, tag: string, script: string) => tag + script.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, ''),
    );
}

function createHtmlOutput(html = '') {
  const page: { html: string; title: string; width?: number; height?: number } = { html, title: '' };
  const change = (changes: Partial<typeof page>): object => {
    Object.assign(page, changes);
    return output;
  };
  const output = {
    getContent: () => stripComments(page.html),
    getTitle: () => page.title,
    getWidth: () => page.width,
    getHeight: () => page.height,
    append: (more: string) => change({ html: page.html + more }),
    setContent: (content: string) => change({ html: content }),
    setTitle: (title: string) => change({ title }),
    setWidth: (width: number) => change({ width }),
    setHeight: (height: number) => change({ height }),
  };
  return output;
}

export type HtmlOutput = ReturnType<typeof createHtmlOutput>;

export function createHtmlService({ google }: Execution) {
  return {
    createHtmlOutput,
    createHtmlOutputFromFile(name: string) {
      const html = google.project.pages[name.replace(/\.html$/, '')];
      if (html === undefined) throw new Refusal(`No HTML file named ${name} was found.`);
      return createHtmlOutput(html);
    },
  };
}
