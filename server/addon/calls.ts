import * as v from 'valibot';
import { INPUTS, type CallName, type Handlers, type Outputs, type Reply } from '../../shared/contract.ts';
import { Failure, problemOf } from '../../shared/failure.ts';
import { parseJson } from '../../shared/format/bytes.ts';
import { explainError } from '../../shared/platform-errors.ts';
import { describeIssue } from '../../shared/settings.ts';
import { checkHandlers } from '../check/calls.ts';
import { addEntropy } from '../google/execution.ts';
import { withRemembered } from '../memory/keys.ts';
import { saveDraft } from '../memory/settings.ts';
import { measureCipher } from './cipher-speed.ts';
import { goToLastCell, hostId, rememberSelection, startState } from './host.ts';
import { endJob, exclusively, STEP_TIME, stepJob } from './jobs.ts';
import { showSampleDialog, showSidebar } from './pages.ts';
import { openPicker, pickerCredentials, pollPicker, reportPicker } from './picker.ts';
import { publishHandlers } from './publish-calls.ts';
import { revealHandlers } from './reveal-calls.ts';
import { createSample } from './sample.ts';

const handlers: Handlers = {
  start: startState,
  saveDraft({ settings }) {
    rememberSelection();
    return { saved: saveDraft(hostId(), settings) };
  },
  goToLastCell,

  ...publishHandlers,
  ...revealHandlers,

  step: ({ kind, keys }) =>
    exclusively(() => stepJob(hostId(), kind, withRemembered(keys), Date.now() + STEP_TIME)),
  cancel: ({ kind }) => ({ result: exclusively(() => endJob(hostId(), kind)) }),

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
