// Getting text and files out of the page.

export function download(fileName: string, content: string | Uint8Array, type = 'text/plain'): void {
  const blob =
    typeof content === 'string'
      ? new Blob([content], { type: `${type};charset=utf-8` })
      : new Blob([new Uint8Array(content)], { type });
  const url = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), {
    href: url,
    download: fileName.replace(/[\\/:*?"<>|]/g, '-'),
  }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10_000);
}

/** Resolves with whether it worked. Google's frame may refuse the clipboard, and then the older way is tried. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const focused = document.activeElement;
    const box = Object.assign(document.createElement('textarea'), { value: text, className: 'unseen' });
    document.body.append(box);
    box.select();
    const copied = document.execCommand('copy');
    box.remove();
    if (focused instanceof HTMLElement) focused.focus();
    return copied;
  }
}
