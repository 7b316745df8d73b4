import * as v from 'valibot';
import { HOUR } from '../google/clock.ts';
import type { Google } from '../google/google.ts';
import { gridById } from '../google/model/sheets.ts';
import { INPUTS, type CallName, type Input, type Outcome, type Outputs } from './contract.ts';
import { applyEdit, copiedText, typeInCell } from './edits.ts';
import { viewFile, viewTile } from './view.ts';

const MOST_MAILS = 50;

function checkPicker(google: Google, { user, token, developerKey, appId }: Input<'pickable'>): void {
  const { PICKER_API_KEY, CLOUD_PROJECT_NUMBER } = google.scriptProperties;
  if (!google.account(user).tokens.has(token)) throw new Error('The OAuth token is not valid for this user.');
  if (developerKey !== PICKER_API_KEY) throw new Error('The API developer key is invalid.');
  if (appId !== CLOUD_PROJECT_NUMBER) throw new Error("The app id is not the Cloud project's number.");
}

function run(google: Google, { user, fileId, functionName, args, fromPage }: Input<'run'>): Outcome {
  const before = { ...google.ui(user) };
  const outcome: Outcome = {};
  try {
    outcome.result = google.run(functionName, args, { user, spreadsheetId: fileId, fromPage });
  } catch (error) {
    outcome.error = String(error);
  }
  for (const kind of ['sidebar', 'dialog'] as const) {
    const frame = google.ui(user)[kind];
    if (frame && frame !== before[kind]) outcome[kind] = frame;
  }
  return outcome;
}

const HANDLERS: { [Name in CallName]: (google: Google, input: Input<Name>) => Outputs[Name] } = {
  state(google, { user, fileId }) {
    const files = google.drive.list(user);
    const open = files.find(({ id }) => id === fileId);
    return {
      files,
      folders: google.drive.folders(user),
      uploads: google.drive.uploads(user),
      file: open ? viewFile(google, user, open) : null,
      hoursAhead: Math.floor((google.clock.now() - Date.now()) / HOUR + 0.001),
    };
  },
  menu(google, { user, fileId }) {
    const role = google.drive.roleOf(fileId, user);
    google.ui(user).menu = null;
    if (role === 'owner' || role === 'editor')
      google.run('onOpen', [{ authMode: 'NONE' }], { user, spreadsheetId: fileId, authMode: 'NONE' });
    return google.ui(user).menu ?? [];
  },
  tile: ({ drive }, { user, fileId, sheetId, row, column }) => {
    const file = drive.open(fileId, user, 'read');
    return viewTile(gridById(file, sheetId), row, column, file.locale);
  },
  select(google, { user, fileId, sheetId, row, column }) {
    google.select(user, fileId, sheetId, row, column);
    return null;
  },
  type(google, input) {
    typeInCell(google, input);
    return null;
  },
  edit(google, input) {
    applyEdit(google, input);
    return null;
  },
  copy: (google, { user, ...range }) => copiedText(google, user, range),
  create: ({ drive }, { user }) => drive.add({}, { owner: user }),
  share({ drive }, { user, fileId, reader, role }) {
    drive.open(fileId, user, 'write');
    drive.share(fileId, reader, role);
    return null;
  },
  advance(google) {
    google.clock.advance(HOUR);
    const runs = google.fireTriggers();
    return { fired: runs.length, failures: runs.flatMap(({ error }) => error?.message ?? []) };
  },
  inbox({ mails }, { search }) {
    const found = mails.flatMap(({ to, subject, body, attachments }, number) =>
      to.includes(search.trim().toLowerCase())
        ? { number, to, subject, body, attachments: attachments.map(({ name }) => name ?? '') }
        : [],
    );
    return { mails: found.slice(-MOST_MAILS).reverse(), total: found.length };
  },
  attachment: ({ mails }, { mail, name }) =>
    mails[mail]?.attachments.find((one) => one.name === name)?.text ?? '',
  run,
  closed(google, { user, frameId }) {
    const shown = google.ui(user);
    for (const kind of ['sidebar', 'dialog'] as const) if (shown[kind]?.id === frameId) shown[kind] = null;
    return null;
  },
  pickable(google, input) {
    checkPicker(google, input);
    return [...google.drive.items.values()].flatMap(({ id, name, spreadsheet, mimeType, trashed }) => {
      const role = google.drive.roleOf(id, input.user);
      return role && !trashed
        ? { id, name: name ?? spreadsheet?.title ?? '', mimeType, ownedByMe: role === 'owner' }
        : [];
    });
  },
  pick(google, input) {
    checkPicker(google, input);
    for (const id of input.ids) google.drive.grant(input.user, id);
    return null;
  },
};

export const isCallName = (name: string): name is CallName => Object.hasOwn(HANDLERS, name);

/** Throws on input that does not fit the contract, and on whatever Google would refuse. */
export function answer<Name extends CallName>(google: Google, name: Name, input: unknown): Outputs[Name] {
  return HANDLERS[name](google, v.parse(INPUTS[name], input));
}
