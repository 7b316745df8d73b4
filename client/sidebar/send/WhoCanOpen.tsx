import { useSignal } from '@preact/signals';
import type { Holder, Sharing, SharingWay } from '../../../shared/contract/sending.ts';
import { linkTo } from '../../../shared/links.ts';
import { counted, figure, listed, listedNames, quoted } from '../../../shared/wording.ts';
import { confirmFiles } from '../../picking.ts';
import { Choice } from '../../ui/fields.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { session } from '../session.ts';
import type { Outbox } from './outbox.ts';

const MOST_LISTED = 50;
const ROLES = { owner: 'Owner', editor: 'Can edit', viewer: 'Can view' };

const LABELS: Record<SharingWay, string> = {
  link: 'Anyone with the link',
  people: 'Only your readers',
  own: 'I share it myself',
};

function hintFor(way: SharingWay, { way: now }: Sharing, hasReaderPage: boolean): string {
  if (way === 'link')
    return hasReaderPage
      ? 'Readers tap once, and need no Google account.'
      : 'Readers need no Google account.';
  if (way === 'own') return 'ColumnSeal changes nothing about who can open it.';
  const signIn = 'Each is added as a viewer, and signs in to Google to download the file.';
  return now === 'link' ? `${signIn} The link is turned off.` : signIn;
}

const nameOf = ({ type, name }: Holder) =>
  ({ anyone: 'Anyone with the link', domain: `Everyone at ${name}`, group: `${name} (a group)`, user: name })[
    type
  ];

function Shown({ sharing: { plain, otherSheets } }: { sharing: Sharing }) {
  const sheets = plain.filter(({ columns }) => columns.length > 0);
  const hasPassword = session.value.published?.keys?.some(({ kind }) => kind === 'password');
  return (
    <div class="stack">
      {sheets.length + otherSheets.length === 0 && (
        <p>With no key, the link shows the column headers and the number of rows, and no value.</p>
      )}
      {sheets.map(({ sheet, columns }) => (
        <div key={sheet}>
          <p>With no key, the link shows these columns of {quoted(sheet)}, in every row:</p>
          <ul class="send-columns">
            {columns.map((column) => (
              <li>{column}</li>
            ))}
          </ul>
        </div>
      ))}
      {otherSheets.length > 0 && (
        <p>It shows all of {listed(otherSheets.map(quoted), Infinity)}, which ColumnSeal did not write.</p>
      )}
      {hasPassword && <p>Whoever has the link can also try to guess your readers' passwords.</p>}
    </div>
  );
}

function Holders({ holders }: { holders: Holder[] }) {
  const editors = holders.filter(({ role }) => role === 'editor');
  const sorted = (['owner', 'editor', 'viewer'] as const).flatMap((role) =>
    holders.filter((one) => one.role === role),
  );
  return (
    <>
      {editors.length > 0 && (
        <Notice tone="warning">
          {listed(editors.map(nameOf), 3)} can edit the clone. An editor can change public columns, read
          earlier versions, and share the file. Readers need only view it.
        </Notice>
      )}
      <details>
        <summary>Who has access now ({figure(holders.length)})</summary>
        <ul class="send-list" aria-label="Who has access now">
          {sorted.slice(0, MOST_LISTED).map((holder) => (
            <li class="row">
              <span class="grow">{nameOf(holder)}</span>
              <span class={holder.role === 'editor' ? 'send-status waiting' : 'hint send-role'}>
                {ROLES[holder.role]}
              </span>
            </li>
          ))}
        </ul>
        {holders.length > MOST_LISTED && (
          <p class="hint">And {counted(holders.length - MOST_LISTED, 'other')}.</p>
        )}
      </details>
    </>
  );
}

function Unreachable({ outbox, id }: { outbox: Outbox; id: string }) {
  const select = () => outbox.acting.run(async () => (await confirmFiles([id])) && outbox.load());
  return (
    <Notice>
      ColumnSeal can see and change a file's sharing only if it made the file, or you have selected it.
      {session.value.pickerReady ? (
        <button type="button" class="link" onClick={select}>
          Select the clone
        </button>
      ) : (
        <>
          {' '}
          <a href={linkTo(id)} target="_blank" rel="noreferrer">
            Open the clone
          </a>
          , and choose Share there.
        </>
      )}
    </Notice>
  );
}

export function WhoCanOpen({ outbox, sharing }: { outbox: Outbox; sharing: Sharing }) {
  const isChanging = useSignal(false);
  const { id = '', title = '' } = session.value.published?.clone ?? {};
  const hasReaderPage = outbox.mailing.value?.hasReaderPage ?? false;
  const way = outbox.way.value;
  const isOpen = outbox.mustShare.value || isChanging.value;
  // Leaving it to the owner would not turn the link off.
  const ways = (['link', 'people', 'own'] as const).filter(
    (one) => one !== 'own' || sharing.way !== 'link' || !sharing.holders,
  );
  const pick = (picked: SharingWay) => {
    outbox.picked.value = picked;
    isChanging.value = picked === sharing.way;
  };
  return (
    <section class="stack" aria-labelledby="who-can-open">
      <div class="row">
        <h2 id="who-can-open" class="grow">
          Who can open the clone
        </h2>
        {!isOpen && (
          <button type="button" class="link" onClick={() => (isChanging.value = true)}>
            Change<span class="unseen"> who can open the clone</span>
          </button>
        )}
      </div>
      {sharing.holdsMaster && (
        <Notice tone="error">
          {listedNames([title])} also holds a master, which everyone who opens it can read in full. Publish to
          a spreadsheet of its own, and share that.
        </Notice>
      )}
      {!sharing.holders && <Unreachable outbox={outbox} id={id} />}
      {outbox.isLinkForbidden.value && outbox.mustShare.value && (
        <Notice tone="warning">
          Your organisation does not allow sharing by link, so nothing was shared or sent.{' '}
          {way === 'people' ? 'You can share with your readers alone instead.' : 'You can share it yourself.'}
        </Notice>
      )}
      {isOpen ? (
        <div role="radiogroup" aria-labelledby="who-can-open" class="send-ways">
          {ways.map((one) => (
            <div key={one} class={one === way ? 'send-way picked' : 'send-way'}>
              <Choice
                group="way"
                checked={one === way}
                disabled={!!outbox.obstacleTo(one)}
                onChange={() => pick(one)}
              >
                <b>{LABELS[one]}</b>
                <span class="hint">{outbox.obstacleTo(one) ?? hintFor(one, sharing, hasReaderPage)}</span>
              </Choice>
              {one === 'link' && way === 'link' && outbox.mustShare.value && (
                <div class="send-consent stack">
                  <Shown sharing={sharing} />
                  <Choice
                    checked={outbox.isTicked.value}
                    onChange={(ticked) => (outbox.isTicked.value = ticked)}
                  >
                    <b>Yes, anyone with the link may see that</b>
                  </Choice>
                </div>
              )}
            </div>
          ))}
        </div>
      ) : (
        <p>
          {
            {
              link: 'Anyone with the link.',
              people: 'Readers are added as viewers when they get their links.',
              own: 'You share it yourself.',
            }[way]
          }
        </p>
      )}
      {sharing.way === 'link' && (
        <details>
          <summary>What the link shows</summary>
          <Shown sharing={sharing} />
        </details>
      )}
      {sharing.isDownloadOff && (
        <Notice tone="warning">
          Viewers may not download this file, so the reader page may be unable to open it. In the clone,
          choose Share, then the settings, and let viewers download it.
        </Notice>
      )}
      {sharing.holders && <Holders holders={sharing.holders} />}
    </section>
  );
}
