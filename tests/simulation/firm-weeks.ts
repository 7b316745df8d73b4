// Random weeks in a made-up firm. People move, leave and join, and owner, deputy and schedule take turns to refresh.
// After each day, every key that was ever handed out is held to what the master alone says that its person may read.
import assert from 'node:assert/strict';
import { HOUR } from '../../local/google/clock.ts';
import { PEOPLE } from '../../shared/contract/people.ts';
import { Chance } from '../slips/chance.ts';
import { Sidebar } from '../support/addon.ts';
import {
  dueTo,
  EMAIL,
  firm,
  firmRows,
  firmSettings,
  ID,
  listAll,
  MANAGER,
  NAME,
  opener,
  SALARY,
} from '../support/firm.ts';
import { valuesOf } from '../support/sheets.ts';

const DAYS = 6;

class Week {
  readonly counts: Record<string, number> = {};
  /** Every key that anyone was given, with its address. */
  readonly handedOut = new Map<string, string>();
  /** The keys that must never work again, the addresses that are shut out, and today's working keys. */
  readonly dead = new Set<string>();
  readonly removed = new Map<string, string>();
  working = new Map<string, string>();
  readonly leavers = [];
  deputy: Sidebar | undefined;

  constructor(seed: number) {
    this.chance = new Chance(seed, 'firm');
    Object.assign(this, firm(this.chance.between(80, 160), { history: false, trace: false }));
    this.joiners = firmRows(60, seed + 1_000);
  }

  now() {
    return valuesOf(this.google, 'master', 'Staff').slice(1);
  }

  /** A row's place in the sheet and its cells. */
  someone(fits = (row, rows) => rows.length > 0) {
    const rows = this.now();
    const cells = this.chance.pick(rows.filter((row) => row[MANAGER] !== '' && fits(row, rows)));
    return { at: rows.indexOf(cells) + 1, cells };
  }

  /** The address of someone who is not at or below `address`. */
  managerFor(address: string): string {
    const rows = this.now();
    const below = new Set([address]);
    for (const one of below) for (const row of rows) if (row[MANAGER].includes(one)) below.add(row[EMAIL]);
    return this.chance.pick(rows.filter((row) => !below.has(row[EMAIL])))[EMAIL];
  }

  someoneInCharge(): Sidebar {
    return this.deputy && this.chance.oneIn(2) ? this.deputy : this.owner;
  }

  /** Someone with access. If their key was replaced today, it is among the dead already, and they have none to show. */
  person() {
    const all = listAll(this.someoneInCharge());
    return this.chance.pick(all.filter(({ state, isRemoved }) => state !== 'removed' && !isRemoved));
  }

  count(name: string): void {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
  }
}

const EVENTS: Record<string, (week: Week) => unknown> = {
  move(week) {
    const { at, cells } = week.someone();
    week.master.set(at, MANAGER, week.managerFor(cells[EMAIL]));
  },
  'second manager'(week) {
    const { at, cells } = week.someone();
    week.master.set(
      at,
      MANAGER,
      `${cells[MANAGER]}${week.chance.pick([', ', ';', '\n'])}${week.managerFor(cells[EMAIL])}`,
    );
  },
  leave(week) {
    const { at, cells } = week.someone();
    week.master.deleteRows(at, 1);
    week.leavers.push(cells);
    week.now().forEach((row, index) => {
      if (row[MANAGER].includes(cells[EMAIL])) week.master.set(index + 1, MANAGER, cells[MANAGER]);
    });
  },
  join(week) {
    const cells = week.joiners.pop();
    // Now and then a leaver's address is given to the joiner, who must not get their key.
    const address = week.leavers.pop()?.[EMAIL] ?? cells[EMAIL].replace('@', '.new@');
    for (const [key, holder] of week.handedOut)
      if (holder === address && !week.working.has(address)) week.dead.add(key);
    const row = Object.assign(cells, {
      [ID]: `N${week.joiners.length}`,
      [EMAIL]: address,
      [MANAGER]: week.managerFor(address),
    });
    week.master.insertRows(week.someone().at, [row]);
  },
  raise(week) {
    const { at, cells } = week.someone((row) => typeof row[SALARY] === 'number');
    week.master.set(at, SALARY, cells[SALARY] + 1_250);
  },
  sort: (week) => week.master.sort(week.chance.pick([ID, NAME])),
  'replace key'(week) {
    const { id, privateKey } = week.person();
    week.someoneInCharge().call('replaceGroupKey', { set: PEOPLE, id });
    week.dead.add(privateKey);
  },
  'remove access'(week) {
    const { id, address, privateKey } = week.person();
    week.someoneInCharge().call('removeAccess', { id });
    week.removed.set(address, id);
    week.dead.add(privateKey);
  },
  'restore access'(week) {
    for (const id of week.removed.values()) week.someoneInCharge().call('restoreAccess', { id });
    week.removed.clear();
  },
  deputy(week) {
    const { google, owner } = week;
    const user = `deputy${week.counts.deputy}`;
    if (week.deputy) {
      const replaceKeys = week.chance.oneIn(2);
      owner.call('removeDeputy', { address: `${week.deputy.user}@example.org`, replaceKeys });
      if (replaceKeys) for (const key of week.handedOut.keys()) week.dead.add(key);
      week.count(replaceKeys ? 'all keys replaced' : 'deputy removed');
      return (week.deputy = undefined);
    }
    for (const { id, role } of owner.call('addDeputy', { address: `${user}@example.org` }).byHand)
      google.drive.share(id, user, role === 'master' ? 'viewer' : 'editor');
    week.deputy = new Sidebar(google, user, owner.host);
    return week.deputy.call('acceptInvitation', { invitation: week.deputy.call('start').invitations[0].id });
  },
};

/** A move that gives someone a whole division stops a refresh, rightly. Nothing else in these weeks may. */
const SUDDEN_TEAM = /would read [\d,]+ rows in place of/;

function confirmTeam(week: Week, said: string): void {
  assert.match(said, SUDDEN_TEAM);
  const by = week.owner;
  const settings = by.call('start').published;
  const asked = by.call('review', { settings }).changes.filter(({ needsTick }) => needsTick);
  for (const { message } of asked) assert.match(message, SUDDEN_TEAM);
  by.publish(settings, { tick: asked.map(({ kind }) => kind) });
}

function refresh(week: Week): void {
  const by = week.chance.oneIn(3) ? undefined : week.someoneInCharge();
  week.count(by ? `refresh by ${by === week.owner ? 'owner' : 'deputy'}` : 'scheduled refresh');
  try {
    if (by) return void by.refresh();
  } catch (error) {
    return confirmTeam(week, error.message);
  }
  week.google.clock.advance(HOUR);
  assert.deepEqual(
    week.google.fireTriggers().flatMap(({ error }) => error ?? []),
    [],
  );
  const { outcome, messages } = week.owner.call('start').lastRun;
  if (!['published', 'unchanged'].includes(outcome)) confirmTeam(week, String(messages));
}

function audit(week: Week): void {
  const { handedOut, dead, removed, working: before } = week;
  const listed = listAll(week.someoneInCharge()).filter(({ privateKey }) => privateKey);
  const working = (week.working = new Map(listed.map(({ address, privateKey }) => [address, privateKey])));
  const [due, open] = [dueTo(week.now()), opener(week.google)];
  assert.deepEqual(
    [...working.keys()].sort(),
    [...due.keys()].filter((address) => !removed.has(address)).sort(),
  );
  for (const [address, key] of working) {
    assert.ok(!dead.has(key), `A retired key of ${address} has come back.`);
    assert.equal(handedOut.get(key) ?? address, address);
    if (before.has(address) && !dead.has(before.get(address)))
      assert.equal(key, before.get(address), `${address} has a new key.`);
    handedOut.set(key, address);
  }
  for (const [key, address] of handedOut)
    assert.deepEqual(open(key), working.get(address) === key ? due.get(address) : new Set(), address);
}

/** Throws at the first finding, and otherwise gives how often each thing happened. */
export function playFirmWeek(seed: number): Record<string, number> {
  const week = new Week(seed);
  week.owner.publish(firmSettings());
  week.owner.call('setSchedule', { every: 'hourly' });
  audit(week);
  for (let day = 0; day < DAYS; day++) {
    // A joiner comes first, so that nobody takes a leaver's address before the clone has seen them go.
    const names = week.chance
      .some(Object.keys(EVENTS), 4)
      .sort((a, b) => Number(b === 'join') - Number(a === 'join'));
    for (const name of names) {
      week.count(name);
      EVENTS[name](week);
    }
    try {
      refresh(week);
      audit(week);
    } catch (error) {
      throw new Error(`Week ${seed}, day ${day}, after ${names.join(', ')}`, { cause: error });
    }
  }
  return week.counts;
}
