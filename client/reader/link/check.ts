// The installation check opens this page in a frame, with a link to a scratch clone, and waits to hear how that went.
import { effect } from '@preact/signals';
import { CHECK_FRAME, type LinkOutcome } from '../../../shared/contract/reader-page.ts';
import { api } from './sheets-api.ts';
import type { Visit } from './visit.ts';

function outcomeOf({ source, trouble, refusal, byFile }: Visit): LinkOutcome | undefined {
  const open = source.value;
  const sheet = open?.keys.value.length ? open.view.value?.sheets[0] : undefined;
  if (open && sheet) {
    const { complete, rows, problems } = open.tableFor(sheet);
    return complete.value ? { rows: rows.value.length, problems: problems.value.length } : undefined;
  }
  const code = (trouble.value ?? refusal.value)?.code ?? (byFile.value && (api ? 'no-access' : 'no-api'));
  return code && { code };
}

/** It tells only counts or a code, and only to a page that framed this one and so chose its link. */
export function reportToCheck(visit: Visit): (() => void) | undefined {
  if (window.name !== CHECK_FRAME || parent === window) return undefined;
  return effect(() => {
    const outcome = outcomeOf(visit);
    if (outcome) parent.postMessage(outcome, '*');
  });
}
