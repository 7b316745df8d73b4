import { useSignal } from '@preact/signals';
import type { Outputs, ShownMail } from '../contract.ts';
import { Icon } from './Icon.tsx';
import { followLink } from './links.ts';
import { attempt } from './notice.ts';
import { Popup } from './Popup.tsx';
import { call } from './server.ts';
import './inbox.css';

async function saveAttachment(mail: number, name: string): Promise<void> {
  const href = URL.createObjectURL(new Blob([await call('attachment', { mail, name })]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
}

/** The playground's own pages open in a new tab, as they would from a mail program. */
function Link({ url, onLeave }: { url: string; onLeave: () => void }) {
  const isServedHere = URL.canParse(url) && new URL(url).port === location.port;
  const follow = (event: Event) => (event.preventDefault(), onLeave(), attempt(followLink(url)));
  return (
    <a href={url} target="_blank" rel="noreferrer" onClick={isServedHere ? undefined : follow}>
      {url}
    </a>
  );
}

function Mail({ mail, onLeave }: { mail: ShownMail; onLeave: () => void }) {
  return (
    <details name="mail">
      <summary>
        <b>{mail.subject}</b>
        <span class="quiet">To {mail.to}</span>
      </summary>
      <p>
        {mail.body
          .split(/(https?:\/\/\S+)/)
          .map((part, index) => (index % 2 ? <Link url={part} onLeave={onLeave} /> : part))}
      </p>
      {mail.attachments.map((name) => (
        <button class="entry" onClick={() => attempt(saveAttachment(mail.number, name))}>
          <Icon name="mail" /> {name}
        </button>
      ))}
    </details>
  );
}

/** Everyone's mail in one place, newest first. */
export function Inbox() {
  const inbox = useSignal<Outputs['inbox']>();
  const search = useSignal('');
  async function load(text: string): Promise<void> {
    search.value = text;
    const found = await call('inbox', { search: text });
    if (search.value === text) inbox.value = found;
  }
  const close = () => (inbox.value = undefined);
  const { mails = [], total = 0 } = inbox.value ?? {};
  return (
    <>
      <button class="entry" onClick={() => attempt(load(''))}>
        <Icon name="mail" /> Inbox
      </button>
      {inbox.value && (
        <Popup title="Inbox" onClose={close}>
          <input
            type="search"
            aria-label="Search by address"
            placeholder="Search by address"
            value={search.value}
            onInput={({ currentTarget }) => attempt(load(currentTarget.value))}
          />
          <p class="quiet">
            {total === 0 ? 'No mail.' : `${total} sent, to any address. None left this computer.`}
            {total > mails.length && ` These are the last ${mails.length}.`}
          </p>
          <div class="mails">
            {mails.map((mail) => (
              <Mail key={mail.number} mail={mail} onLeave={close} />
            ))}
          </div>
        </Popup>
      )}
    </>
  );
}
