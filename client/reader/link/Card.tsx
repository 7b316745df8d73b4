import type { ComponentChildren } from 'preact';
import { labels } from '../../../shared/language/words.ts';
import { Title } from '../Title.tsx';
import { api } from './sheets-api.ts';
import './link.css';

const SIGNS = {
  lock: 'M7 11V8a5 5 0 0 1 10 0v3M6 11h12a1 1 0 0 1 1 1v8a1 1 0 0 1-1 1H6a1 1 0 0 1-1-1v-8a1 1 0 0 1 1-1M12 15v2',
  clock: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7v5l3 2',
  alert: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7.5v5.5M12 16.5v.01',
};

interface Props {
  sign: keyof typeof SIGNS;
  title: string;
  text?: string;
  children?: ComponentChildren;
}

/** A screen with one thing to say, and at most one thing to do. */
export function Card({ sign, title, text, children }: Props) {
  return (
    <main class="start stack alone">
      <p class="brand">ColumnSeal</p>
      <div class="step stack">
        <svg class={`sign ${sign}`} viewBox="0 0 24 24" aria-hidden="true">
          <path d={SIGNS[sign]} />
        </svg>
        <Title key={title}>{title}</Title>
        {text && (
          <p class="lead" dir="auto">
            {text}
          </p>
        )}
        {children}
      </div>
      <p class="hint">{api ? labels.link.promise : labels.promise}</p>
    </main>
  );
}
