import type { ComponentChildren } from 'preact';
import { labels } from '../../shared/language/words.ts';

interface Props {
  number: number;
  title: string;
  done: boolean;
  children: ComponentChildren;
}

export function Step({ number, title, done, children }: Props) {
  return (
    <li class={done ? 'step stack done' : 'step stack'}>
      <h2 class="row">
        <span class="badge" aria-hidden="true">
          {done ? '✓' : number}
        </span>
        {title}
        {done && <span class="unseen"> ({labels.done})</span>}
      </h2>
      {children}
    </li>
  );
}
