import { render, type ComponentChild } from 'preact';
import type { PageData } from '../shared/contract.ts';
import { bytesToText, fromBase64 } from '../shared/format/bytes.ts';
import './base.css';

/** Takes what the server put into the page, and removes it from there, since it may hold keys. */
export function takePageData<Name extends keyof PageData>(): PageData[Name] {
  const holder = document.getElementById('page-data');
  const bytes = fromBase64(holder?.textContent ?? '');
  holder?.remove();
  return JSON.parse(bytes?.length ? bytesToText(bytes) : '{}') as PageData[Name];
}

export function mount(page: ComponentChild): void {
  document.getElementById('starting')?.remove();
  render(page, document.getElementById('app') ?? document.body);
}
