import * as v from 'valibot';
import { INPUTS, type CallName, type Handlers, type Outputs } from '../../shared/contract.ts';
import { Bookmark } from '../../shared/contract/basics.ts';
import { failedWith, Failure } from '../../shared/failure.ts';
import { parseJson } from '../../shared/format/bytes.ts';
import { describeIssue } from '../../shared/settings.ts';
import { checkHandlers } from '../check/calls.ts';
import { addEntropy } from '../google/execution.ts';
import { exclusively } from '../jobs/lock.ts';
import { withRemembered } from '../memory/keys.ts';
import { saveDraft } from '../memory/settings.ts';
import { inSetup, type Setup } from '../memory/setups.ts';
import { currentTeam } from '../memory/team.ts';
import { resuming } from '../publish/read/pausing.ts';
import { refuseFormula, requireOpener } from './caller.ts';
import { measureCipher } from './cipher-speed.ts';
import { deputyHandlers } from './deputy-calls.ts';
import { requireUploadsPicked, sharedRecords } from './deputy-files.ts';
import { keepDraft, noteTurn } from './drafts.ts';
import { mayNeedConfirming, recheckPicked, requirePicked, UnconfirmedFiles } from './picked-files.ts';
import { historyHandlers } from './history-calls.ts';
import { goToLastCell, rememberSelection, startState } from './host.ts';
import { endJob, STEP_TIME, stepJob } from './jobs.ts';
import { filesIn, filesNeededBy } from './needed-files.ts';
import { showSampleDialog } from './pages.ts';
import { isPickerReady, openPicker, pickerCredentials, pollPicker, reportPicker } from './picker.ts';
import { publishHandlers } from './publish-calls.ts';
import { readerPage } from './reader-page.ts';
import { replyWith } from './reply.ts';
import { revealHandlers } from './reveal-calls.ts';
import { createSample } from './sample.ts';
import { sendHandlers } from './send-calls.ts';
import { followPublish } from './sending.ts';
import { screenHandlers } from './screen-calls.ts';
import { namedSetup, setupHandlers } from './setup-calls.ts';
import { showSidebar } from './sidebar.ts';
import { deletingCopies } from './temporary-copies.ts';

const handlers: Handlers<CallName, Setup> = {
  start: (_, setup) => startState(setup),
  confirmHost(_, setup) {
    recheckPicked([setup.hostId]);
    return startState(setup);
  },
  loadPasswordJudge: () => ({
    packed: HtmlService.createHtmlOutputFromFile('password-judge').getContent().trim(),
  }),
  saveDraft(input, setup) {
    rememberSelection();
    return keepDraft(setup, input);
  },
  goToLastCell,

  ...publishHandlers,
  ...setupHandlers,
  ...screenHandlers,
  ...deputyHandlers,
  ...historyHandlers,
  ...sendHandlers,
  ...revealHandlers,
  readerPage,

  step: ({ kind, keys }, setup) =>
    exclusively(() => {
      const step = stepJob(setup, kind, withRemembered(keys), Date.now() + STEP_TIME);
      if (step.result?.kind === 'publish') followPublish(setup, STEP_TIME);
      return step;
    }),
  cancel: ({ kind }, setup) => ({ result: exclusively(() => endJob(setup, kind)) }),

  openPicker,
  pickerCredentials,
  reportPicker,
  pollPicker,

  openSample: showSampleDialog,
  createSample,
  useSample({ settings }, setup) {
    saveDraft(setup, settings);
    noteTurn(setup);
    showSidebar({ tab: 'publish' }, setup);
  },

  measureCipher: ({ cells }) => measureCipher(cells),
  ...checkHandlers,
};

const Envelope = v.object({
  name: v.picklist(Object.keys(INPUTS) as CallName[]),
  input: v.unknown(),
  entropy: v.optional(v.string(), ''),
  opener: v.optional(v.string()),
  setup: v.optional(v.string(), ''),
  bookmark: v.optional(Bookmark),
});

const badCall = (detail: string) =>
  new Failure(
    'bad-call',
    `ColumnSeal could not understand a request (${detail}). Close the sidebar, and open it again.`,
  );

function runHandler(name: CallName, input: object, setup: Setup): Outputs[CallName] {
  const files = filesNeededBy(name, input);
  requirePicked(files);
  try {
    return (
      (handlers[name] as (input: unknown, setup: Setup) => Outputs[CallName] | undefined)(input, setup) ??
      null
    );
  } catch (error) {
    // Whatever the scopes, Drive converts a workbook or CSV file only once it has been picked.
    if (failedWith(error, 'not-a-spreadsheet') && error.master && isPickerReady())
      throw new UnconfirmedFiles([error.master.id]);
    // Access to a picked file can be lost, as when the add-on is installed again. A refresh's input names no files, so
    // they are taken from the saved settings.
    if (mayNeedConfirming(error))
      recheckPicked([
        ...files,
        ...(name === 'refresh' || name in sendHandlers ? filesIn(startState(setup).published) : []),
        ...(error instanceof UnconfirmedFiles ? [] : sharedRecords()),
      ]);
    if (name === 'refresh' && currentTeam() && failedWith(error, 'not-a-spreadsheet'))
      requireUploadsPicked(filesIn(startState(setup).published));
    throw error;
  }
}

function dispatch(request: unknown): Outputs[CallName] {
  const envelope = v.safeParse(Envelope, typeof request === 'string' ? parseJson(request) : undefined);
  if (!envelope.success) throw badCall('no such call');
  const { name, input, entropy, opener, setup, bookmark } = envelope.output;
  const parsed = v.safeParse(INPUTS[name], input);
  if (!parsed.success) throw badCall(describeIssue(name, parsed.issues[0]));
  addEntropy(entropy);
  if (opener !== undefined) requireOpener(opener);
  const named = namedSetup(setup);
  return deletingCopies(name, () =>
    inSetup(named, () => resuming(bookmark, () => runHandler(name, parsed.output, named))),
  );
}

/** The browser's one way in: a JSON string naming a call of the contract, answered by a JSON string. */
export function call(request: unknown, proof?: unknown): string {
  refuseFormula(proof);
  return JSON.stringify(replyWith(() => dispatch(request)));
}
