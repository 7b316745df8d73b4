// Runs first in every sidebar and dialog, and gives it what Google would.
import { host } from './host.ts';
import { picker } from './picker.ts';
import { createRunner } from './runner.ts';

const google = {
  script: {
    run: createRunner(),
    host: {
      origin: parent.origin,
      close: () => host().close(),
      setWidth: (width: number) => host().resize({ width }),
      setHeight: (height: number) => host().resize({ height }),
      editor: { focus: () => parent.document.querySelector<HTMLElement>('[role=grid]')?.focus() },
    },
  },
};

function load(name: string, done: (() => void) | { callback(): void; onerror?(): void }): void {
  const { callback, onerror } = typeof done === 'function' ? { callback: done, onerror: undefined } : done;
  setTimeout(() => {
    if (name !== 'picker') return onerror?.();
    Object.assign(google, { picker });
    callback();
  });
}

function catchLink(event: MouseEvent): void {
  const link = event.composedPath().find((target) => target instanceof HTMLAnchorElement);
  if (!link?.protocol.startsWith('http') || event.defaultPrevented || event.button > 1) return;
  event.preventDefault();
  if (link.origin !== parent.origin) host().follow(link.href);
}

function open(url: string | URL): null {
  host().follow(String(url));
  return null;
}

Object.assign(window, { google, gapi: { load }, open });
addEventListener('click', catchLink);
addEventListener('auxclick', catchLink);
