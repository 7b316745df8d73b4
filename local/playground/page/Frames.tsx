import { Icon } from './Icon.tsx';
import { close, hostOf, isShown, windows, type AddonWindow } from './windows.ts';

const SANDBOX =
  'allow-same-origin allow-scripts allow-forms allow-popups allow-popups-to-escape-sandbox allow-downloads allow-modals';

/** Puts Google's side of the frame before the page's own scripts, and after its doctype. */
const withBridge = (html: string) =>
  html.replace(/^\s*(<!doctype[^>]*>)?(\s*<html[^>]*>)?(\s*<head>)?/i, '$&<script src="/frame.js"></script>');

function Frame({ window }: { window: AddonWindow }) {
  const name = window.kind === 'sidebar' ? 'Sidebar' : 'Dialog';
  const { title, html, width = 500, height = 400 } = window.page;
  return (
    <>
      <div class="frame-title">
        <h2>{title}</h2>
        <button class="icon-button" aria-label={`Close ${window.kind}`} onClick={() => close(window)}>
          <Icon name="close" />
        </button>
      </div>
      <iframe
        title={isShown(window) ? name : `${name} of another file or user`}
        sandbox={SANDBOX}
        allow="clipboard-read; clipboard-write"
        srcdoc={withBridge(html)}
        style={window.kind === 'dialog' ? { width: `${width}px`, height: `${height}px` } : undefined}
        ref={(element) => void (element && Object.assign(element, { host: hostOf(window) }))}
      />
    </>
  );
}

export function Sidebars() {
  return windows.value
    .filter(({ kind }) => kind === 'sidebar')
    .map((window) => (
      <aside key={window.page.id} class="sidebar" aria-label={window.page.title} hidden={!isShown(window)}>
        <Frame window={window} />
      </aside>
    ));
}

export function Dialogs() {
  return windows.value
    .filter(({ kind }) => kind === 'dialog')
    .map((window) => (
      <div
        key={window.page.id}
        class={window.page.modal ? 'overlay modal' : 'overlay'}
        hidden={!isShown(window)}
      >
        <div class="dialog" role="dialog" aria-modal={window.page.modal} aria-label={window.page.title}>
          <Frame window={window} />
        </div>
      </div>
    ));
}
