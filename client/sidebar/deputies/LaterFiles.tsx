import { useSignal } from '@preact/signals';
import type { NeededFile } from '../../../shared/contract.ts';
import { call } from '../../bridge.ts';
import { LinkButton } from '../../ui/buttons.tsx';
import { Notice, TaskStatus } from '../../ui/Notice.tsx';
import { useTask } from '../../ui/task.ts';
import { changing, session } from '../session.ts';
import { Files } from './Files.tsx';

/** Offers to share the files that came after the deputies did. */
export function LaterFiles() {
  const task = useTask();
  const byHand = useSignal<NeededFile[]>([]);
  const { laterFiles = [] } = session.value;
  const share = async () => (byHand.value = (await changing(() => call('shareLaterFiles', {}))).byHand);
  if (laterFiles.length + byHand.value.length === 0) return null;
  return (
    <Notice tone="warning">
      {laterFiles.length > 0
        ? 'These files are new to this setup. Everyone who runs it needs them, to refresh.'
        : 'ColumnSeal could not share these. Have them shared in Drive with everyone who runs this setup.'}
      <Files files={laterFiles.length > 0 ? laterFiles : byHand.value} needs />
      {laterFiles.length > 0 ? (
        <LinkButton onClick={() => task.run(share)}>Share them with my colleagues</LinkButton>
      ) : (
        <LinkButton onClick={() => (byHand.value = [])}>Done</LinkButton>
      )}
      <TaskStatus task={task} doing="Sharing…" />
    </Notice>
  );
}
