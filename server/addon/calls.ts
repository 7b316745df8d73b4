import * as v from 'valibot';
import {
  INPUTS,
  type Access,
  type CallName,
  type Input,
  type Outputs,
  type Reply,
} from '../../shared/contract.ts';
import { Failure, problemOf } from '../../shared/failure.ts';
import { parseJson } from '../../shared/format/bytes.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { describeIssue } from '../../shared/settings.ts';
import { checkHandlers } from '../check/calls.ts';
import { readBook } from '../google/book.ts';
import { addEntropy } from '../google/execution.ts';
import { lastingSheets } from '../jobs/staging.ts';
import { forgetKeys, rememberKeys, withRemembered } from '../memory/keys.ts';
import { saveDraft } from '../memory/settings.ts';
import { readStatus, updateStatus } from '../memory/status.ts';
import { describeSheet } from '../publish/review.ts';
import { readClone, viewOf } from '../reveal/clone.ts';
import { createRevealJob } from '../reveal/job.ts';
import { readPage } from '../reveal/private.ts';
import { measureCipher } from './cipher-speed.ts';
import { goToLastCell, hostId, readSelectedRow, rememberSelection, startState } from './host.ts';
import { beginJob, endJob, exclusively, forgetResult, recordFailure, STEP_TIME, stepJob } from './jobs.ts';
import { closeDialog, showSampleDialog, showSidebar, showViewer } from './pages.ts';
import { openPicker, pickerCredentials, pollPicker, reportPicker } from './picker.ts';
import { beginPublish, beginRefresh, review } from './publishing.ts';
import { createSample } from './sample.ts';
import { setSchedule } from './schedule.ts';

type Handlers = {
  [Name in CallName]: (input: Input<Name>) => Outputs[Name] extends null ? unknown : Outputs[Name];
};

const fullAccess = ({ cloneId, keys }: Access): Access => ({ cloneId, keys: withRemembered(keys) });

const handlers: Handlers = {
  start: startState,
  saveDraft({ settings }) {
    rememberSelection();
    return { saved: saveDraft(hostId(), settings) };
  },
  goToLastCell,

  listSheets({ id }) {
    const book = readBook({ id });
    return {
      id,
      title: book.title,
      sheets: lastingSheets(book).map(({ sheetId, title, isGrid }) => ({ sheetId, name: title, isGrid })),
    };
  },
  describeSheet,
  review: ({ settings }) => review(hostId(), settings),
  publish(input) {
    rememberSelection();
    return exclusively(() => beginPublish(hostId(), input));
  },
  refresh() {
    try {
      return exclusively(() => beginRefresh(hostId(), 'refresh'));
    } catch (error) {
      recordFailure(hostId(), false, error);
      throw error;
    }
  },
  confirmKeysSaved({ names }) {
    forgetResult(hostId());
    updateStatus(hostId(), {
      unsavedKeys: readStatus(hostId()).unsavedKeys?.filter((name) => !names.includes(name)),
    });
  },
  setSchedule: ({ every }) => setSchedule(hostId(), every),

  step: ({ kind, keys }) =>
    exclusively(() => stepJob(hostId(), kind, withRemembered(keys), Date.now() + STEP_TIME)),
  cancel: ({ kind }) => ({ result: exclusively(() => endJob(hostId(), kind)) }),

  inspectClone: ({ cloneId, keys }) => viewOf(readClone(cloneId), withRemembered(keys)),
  readPage: (input) => readPage({ ...input, access: fullAccess(input.access) }),
  readSelectedRow: ({ keys, known }) => readSelectedRow(keys, known),
  reveal: ({ access, target }) =>
    exclusively(() =>
      beginJob(hostId(), 'reveal', undefined, () => ({
        kind: 'reveal',
        job: createRevealJob(fullAccess(access), target),
      })),
    ),
  openViewer: showViewer,
  closeDialog,
  rememberKeys,
  forgetKeys: ({ ids }) => forgetKeys(ids),

  openPicker,
  pickerCredentials,
  reportPicker,
  pollPicker,

  openSample: showSampleDialog,
  createSample,
  useSample({ settings }) {
    saveDraft(hostId(), settings);
    showSidebar({ tab: 'publish' });
  },

  measureCipher: ({ cells }) => measureCipher(cells),
  ...checkHandlers,
};

const Envelope = v.object({
  name: v.picklist(Object.keys(INPUTS) as CallName[]),
  input: v.unknown(),
  entropy: v.optional(v.string(), ''),
});

const badCall = (detail: string) =>
  new Failure(
    'bad-call',
    `ColumnSeal could not understand a request (${detail}). Close the sidebar, and open it again.`,
  );

function dispatch(request: unknown): Outputs[CallName] {
  const envelope = v.safeParse(Envelope, typeof request === 'string' ? parseJson(request) : undefined);
  if (!envelope.success) throw badCall('no such call');
  const { name, input, entropy } = envelope.output;
  const parsed = v.safeParse(INPUTS[name], input);
  if (!parsed.success) throw badCall(describeIssue(name, parsed.issues[0]));
  addEntropy(entropy);
  return (handlers[name] as (input: unknown) => Outputs[CallName] | undefined)(parsed.output) ?? null;
}

/** The browser's one way in: a JSON string naming a call of the contract, answered by a JSON string. A failure is part of the answer, so nothing is logged. */
export function call(request: unknown): string {
  // Any editor can type this function into a cell, where it would run with the owner's stored keys and settings.
  // A formula has no user interface, so there this line throws.
  SpreadsheetApp.getUi();
  let reply: Reply<CallName>;
  try {
    reply = { result: dispatch(request) };
  } catch (error) {
    reply = { problem: problemOf(explainError(error)) };
  }
  return JSON.stringify(reply);
}
