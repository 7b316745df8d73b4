import { counted } from '../../shared/wording.ts';
import { Icon } from './Icon.tsx';
import { peopleCounted, READER_ICONS, sentenceFor, type Reader } from './readers.ts';

export function ReaderSentences({ readers }: { readers: Reader[] }) {
  return (
    <ul class="stack">
      {readers.map((reader) => (
        <li class="with-glyph">
          <Icon name={READER_ICONS[reader.kind]} />
          <p>
            {sentenceFor(reader)}{' '}
            {reader.count !== undefined && (
              <span class="count">
                {reader.kind === 'values' ? counted(reader.count, 'key') : peopleCounted(reader.count)}
              </span>
            )}
          </p>
        </li>
      ))}
    </ul>
  );
}
