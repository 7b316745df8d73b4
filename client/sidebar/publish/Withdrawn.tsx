// Says whether the clone has caught up with the keys that the owner took away.
import type { WithdrawnKey } from '../../../shared/contract.ts';
import { listedNames } from '../../../shared/wording.ts';
import { Notice } from '../../ui/Notice.tsx';
import { session } from '../session.ts';

const namesOf = (keys: WithdrawnKey[]) => [...new Set(keys.map(({ name }) => name))];

export function Withdrawn() {
  const { withdrawn = [] } = session.value;
  const waiting = namesOf(withdrawn.filter(({ inForce }) => !inForce));
  const done = namesOf(withdrawn).filter((name) => !waiting.includes(name));
  return (
    <>
      {waiting.length > 0 && (
        <Notice tone="warning">
          The clone has not caught up yet. Until the next refresh, {listedNames(waiting)} can still open what
          you took away.
        </Notice>
      )}
      {done.length > 0 && (
        <Notice tone="good">
          The clone has caught up: {listedNames(done)} can no longer open what you took away.
        </Notice>
      )}
    </>
  );
}
