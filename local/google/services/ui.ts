import { randomUUID } from 'node:crypto';
import { Refusal } from '../errors.ts';
import type { Execution } from '../execution.ts';
import type { Frame, MenuItem } from '../shown.ts';
import type { HtmlOutput } from './html.ts';

export function createUi(execution: Execution) {
  // Google documents only that a formula cannot show anything. So a formula gets the `Ui` here, and is refused when it
  // tries to show a sidebar or dialog.
  if (execution.context !== 'ui' && execution.context !== 'formula')
    throw new Refusal('Cannot call SpreadsheetApp.getUi() from this context.');
  const { shown } = execution.google.account(execution.user);

  function frameOf(method: string, output: HtmlOutput, title: string): Frame {
    execution.requireScope(`Ui.${method}`, 'script.container.ui');
    if (typeof title !== 'string')
      throw new Refusal(`The parameters don't match the method signature for Ui.${method}.`);
    return {
      id: randomUUID(),
      title,
      html: output.getContent(),
      width: output.getWidth(),
      height: output.getHeight(),
    };
  }

  return {
    createAddonMenu() {
      const items: MenuItem[] = [];
      const add = (item: MenuItem): object => {
        items.push(item);
        return menu;
      };
      const menu = {
        addItem: (label: string, functionName: string) => add({ label, functionName }),
        addSeparator: () => add({ separator: true }),
        addToUi() {
          shown.menu = [...items];
        },
      };
      return menu;
    },
    showSidebar(output: HtmlOutput) {
      shown.sidebar = { ...frameOf('showSidebar', output, output.getTitle()), width: 300 };
    },
    showModalDialog(output: HtmlOutput, title: string) {
      shown.dialog = { ...frameOf('showModalDialog', output, title), modal: true };
    },
    showModelessDialog(output: HtmlOutput, title: string) {
      shown.dialog = { ...frameOf('showModelessDialog', output, title), modal: false };
    },
  };
}
