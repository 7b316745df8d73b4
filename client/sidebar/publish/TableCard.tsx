// One sheet of the clone, with the masters' sheets that it is made of.
import type { ComponentChildren } from 'preact';
import { counted, listedNames, placeOf } from '../../../shared/wording.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Icon } from '../../ui/Icon.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { session } from '../session.ts';
import { descriptionOf } from './descriptions.ts';
import { HiddenRows } from './HiddenRows.tsx';
import { removeSheets } from './masters.ts';
import { go } from './place.ts';
import { named, partsOf, type Part, type Table } from './tables.ts';

export const placeOfPart = ({ master, choice }: Part): string =>
  placeOf(master.title ?? master.id, choice.name);

function Remove({ name, parts }: { name: string; parts: Part[] }) {
  return (
    <button
      type="button"
      class="icon"
      aria-label={`Remove ${name}`}
      onClick={() => removeSheets(parts.map(({ ref }) => ref))}
    >
      ×
    </button>
  );
}

function Source({ part, children }: { part: Part; children?: ComponentChildren }) {
  return (
    <li class="row">
      <p class="grow hint">{children ?? placeOfPart(part)}</p>
      <LinkButton of={`of ${placeOfPart(part)}`} onClick={() => go({ name: 'sheet', ref: part.ref })}>
        Options
      </LinkButton>
      <Remove name={placeOfPart(part)} parts={[part]} />
    </li>
  );
}

export function TableCard({ table }: { table: Table }) {
  const { name, members, joined } = table;
  const [first] = members;
  const { pattern } = first.choice;
  const withHidden = partsOf(table).find((part) => descriptionOf(part)?.hasHiddenRows);
  const unanswered = partsOf(table).find(
    (part) => part.choice.skipHidden === undefined && descriptionOf(part)?.hasHiddenRows,
  );
  const isPublished = session.value.published && named(session.value.published, name).length > 0;
  const unsure = isPublished ? undefined : partsOf(table).find((part) => descriptionOf(part)?.headerQuestion);
  return (
    <li class="card table-card" aria-label={name}>
      <div class="row">
        <Icon name={members.length > 1 ? 'stack' : 'table'} />
        <h2 class="grow clip" title={name}>
          {name}
        </h2>
        <LinkButton of={`of ${name}`} onClick={() => go({ name: 'sheet', ref: first.ref })}>
          Options
        </LinkButton>
        <Remove name={name} parts={partsOf(table)} />
      </div>
      {members.length === 1 ? (
        <p class="hint">From {placeOfPart(first)}</p>
      ) : (
        <details>
          <summary>A stack of {counted(members.length, 'sheet')}</summary>
          <ul>
            {members.map((part) => (
              <Source part={part} />
            ))}
          </ul>
        </details>
      )}
      {pattern && <p class="hint">It takes in all tabs named like {pattern}.</p>}
      {joined.length > 0 && (
        <ul>
          {joined.map((part) => (
            <Source part={part}>
              With the columns of {placeOfPart(part)}, matched by{' '}
              {listedNames([part.choice.join?.on ?? []].flat())}
            </Source>
          ))}
        </ul>
      )}
      {unsure && (
        <Notice tone="warning">
          It is not clear where the header of {placeOfPart(unsure)} is.
          <LinkButton onClick={() => go({ name: 'sheet', ref: unsure.ref })}>
            Look at its first rows
          </LinkButton>
        </Notice>
      )}
      {!unanswered && withHidden && (
        <p class="hint">
          Hidden and filtered rows are {withHidden.choice.skipHidden ? 'left out' : 'published too'}.
        </p>
      )}
      {unanswered && (
        <Notice tone="warning">
          <HiddenRows at={unanswered.ref} legend={`${placeOfPart(unanswered)} has hidden or filtered rows`} />
        </Notice>
      )}
    </li>
  );
}
