// Gives a setup a secret of its own, for its first deputy. What the record knows by a digest under the owner's secret
// cannot be worked out again without that secret, so the masters are read once, and the digests are listed.
import { PEOPLE } from '../../shared/contract/people.ts';
import { Failure, throwProblems } from '../../shared/failure.ts';
import { toBase64 } from '../../shared/format/bytes.ts';
import { DEFAULT_TITLE, type Settings } from '../../shared/settings.ts';
import { listedNames } from '../../shared/wording.ts';
import { random, randomId } from '../google/execution.ts';
import { userAddress } from '../google/permissions.ts';
import { writeRecords } from '../google/properties.ts';
import { groupIdOf, groupIdUnder } from '../memory/groups.ts';
import { RecordFile } from '../memory/record-file.ts';
import { lostIndex } from '../memory/record.ts';
import { rekey } from '../memory/rekey.ts';
import { placeOfSetup, scopeOf, type Setup } from '../memory/setups.ts';
import {
  forgetTeams,
  membershipName,
  ownPublicKey,
  saveTeam,
  type Membership,
  type Team,
} from '../memory/team.ts';
import { headerDigest, LISTED_HEADER, userId, userKeying } from '../memory/user.ts';
import { plan, type Plan } from '../publish/plan/plan.ts';
import { read } from '../publish/read/snapshot.ts';
import { endJob } from './jobs.ts';
import { authorOf, refuseWhileUnfinished } from './publishing.ts';

const NOT_ADDED = 'The deputy was not added.';

/** A record has all that the owner publishes to a clone, and a deputy is to see only this setup's share. */
function refuseOthersSheets({ memory, author }: Plan): void {
  const sheetsOf = (isOwn: boolean) =>
    Object.entries(memory.ledger.approvals).flatMap(([id, { grants }]) =>
      (id === author.id) === isOwn ? grants.map(({ sheet }) => sheet) : [],
    );
  const [own, others] = [sheetsOf(true), sheetsOf(false)];
  const shared = memory.baselines
    .map(({ sheet }) => sheet)
    .filter((one) => others.includes(one) && !own.includes(one));
  if (shared.length > 0)
    throw new Failure(
      'bad-settings',
      `Another of your setups or scripts publishes ${listedNames([...new Set(shared)])} to this clone, and a deputy would get its keys too. Publish that to a clone of its own, delete it here, and refresh. ${NOT_ADDED}`,
    );
}

/** Every address or value that stands for a reader: now, at the last publish, or as a person who has left. */
const readersIn = ({ outputs, memory }: Plan): string[] => [
  ...[...outputs.flatMap(({ audience }) => audience ?? []), ...Object.values(memory.audiences ?? {})]
    .flatMap(({ rules }) => rules)
    .flatMap(({ readers }) => readers.map(([reader]) => reader)),
  ...Object.values(memory.ledger.groups[PEOPLE] ?? {}).flatMap(({ person }) => person?.address ?? []),
];

/** Throws if the setup cannot be handed over. Otherwise it gives the function that does so. */
export function handOver(setup: Setup, settings: Settings): () => void {
  refuseWhileUnfinished(setup);
  endJob(setup, 'publish');
  const planned = plan(read(settings, authorOf(setup, settings)));
  throwProblems(planned.problems, NOT_ADDED);
  refuseOthersSheets(planned);
  const { ledger } = planned.memory;
  const naming = toBase64(random(32));
  const ids = Object.fromEntries(
    [...new Set(readersIn(planned))].map((value) => [groupIdUnder(naming, value), groupIdOf(value)]),
  );
  const sets = [
    PEOPLE,
    ...settings.masters.flatMap(({ sheets }) => sheets.flatMap(({ rowKeys }) => rowKeys?.set ?? [])),
  ];
  const known = new Set(Object.values(ids));
  const isKnown = (set: string) =>
    Object.entries(ledger.groups[set] ?? {}).every(
      ([id, { sheets }]) => sheets.length === 0 || known.has(id),
    );
  if (!ledger.approvals[scopeOf(setup)] || !sets.every(isKnown))
    throw new Failure('changed', 'The clone is not up to date. Refresh it, and then add the deputy.');

  const { seed, digestHeader } = userKeying();
  const headers = planned.sheets.flatMap(({ table }) => table.columns.map(({ header }) => header));
  const clone = { id: settings.clone.id ?? '', title: settings.clone.title ?? DEFAULT_TITLE };
  const made = (settings.keys ?? []).flatMap(({ kind, address }) => (kind !== 'address' && address) || []);
  const next: Team = {
    id: randomId(),
    secret: toBase64(random(32)),
    epoch: 1,
    members: [{ address: userAddress(), key: ownPublicKey(), made, granted: {} }],
    founder: { address: userAddress(), scope: scopeOf(setup), userId: userId(), seed },
    naming,
    headers: Object.fromEntries(
      headers.map((one) => [headerDigest(naming, one, LISTED_HEADER), digestHeader(one)]),
    ),
    carriedIn: clone.id,
    files: [clone.id, ...settings.masters.map(({ id }) => id)],
  };
  const commit = () => {
    const place = placeOfSetup(setup);
    saveTeam(next, undefined);
    writeRecords({
      [membershipName(place)]: { id: next.id, secret: next.secret, seen: 0 } satisfies Membership,
      // The user's scripts and other setups could not know which keys the team retires, so they are kept out.
      [`record:${clone.id}`]: { ...lostIndex(new RecordFile(clone.id).index), sharedBy: place },
    });
    forgetTeams();
  };
  return () => rekey(setup, { next, clone, commit, handOver: { ids, sets } });
}
