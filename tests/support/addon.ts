// Drives the built server code through its calls, as the sidebar does.
import { randomBytes } from 'node:crypto';
import { Google } from '../../local/google/google.ts';
import { addressOf, generateKey, parseKey } from '../../shared/format/keys.ts';
import { cellsOf, spreadsheet, titlesOf } from './sheets.ts';

export class Sidebar {
  /** Every private key that this sidebar has generated, by name. */
  keys = Object.create(null);

  constructor(
    readonly google,
    readonly user = 'owner',
    readonly host = `${user}-home`,
  ) {
    if (!google.drive.items.has(host)) google.drive.add(spreadsheet(host, { Sheet1: [] }), { owner: user });
  }

  /** One execution. It gives the whole reply. */
  send(name, input = {}, bookmark = undefined) {
    const request = JSON.stringify({ name, input, entropy: 'test', bookmark });
    return JSON.parse(this.google.run('call', [request], { user: this.user, spreadsheetId: this.host }));
  }

  /** Goes on while the call pauses. Throws the reply's problem, with its `code`. */
  call(name, input = {}) {
    let reply = this.send(name, input);
    while (reply.problem?.bookmark) reply = this.send(name, input, reply.problem.bookmark);
    const { result, problem } = reply;
    if (problem) throw Object.assign(new Error(problem.message), problem);
    return result;
  }

  finish(kind, keys = []) {
    for (let steps = 0; steps < 10_000; steps++) {
      const { result } = this.call('step', { kind, keys });
      if (result) return result;
    }
    throw new Error('The job never ended.');
  }

  /** Reviews and starts a publish, with a generated key for each key that has no address. `tick` lists the kinds of change to tick. */
  begin(settings, { replace = [], tick = undefined, remove = undefined, keep = undefined } = {}) {
    const review = this.call('review', { settings });
    if (review.problems.length > 0) {
      throw Object.assign(new Error(review.problems.map(({ message }) => message).join('\n')), {
        code: review.problems[0].code,
      });
    }
    const fresh = review.settings.keys.filter(({ address }) => !address);
    for (const key of fresh) {
      this.keys[key.name] = generateKey(randomBytes);
      key.address = addressOf(parseKey(this.keys[key.name]));
    }
    return this.call('publish', {
      settings: review.settings,
      publicKey: review.publicKey,
      replace,
      remove,
      keep,
      confirmed: tick && review.changes.filter(({ kind }) => tick.includes(kind)).map(({ id }) => id),
      newKeys: fresh.map(({ name }) => name),
    });
  }

  publish(settings, options) {
    this.begin(settings, options);
    return this.finish('publish');
  }

  refresh() {
    this.call('refresh');
    return this.finish('publish');
  }

  reveal(cloneId, keys, target = 'private') {
    this.call('reveal', { access: { cloneId, keys }, target });
    return this.finish('reveal', keys);
  }

  /** Reveals into a new spreadsheet, and gives its first sheet's cells with the problems found. */
  read(cloneId, keys) {
    const { spreadsheet, problems } = this.reveal(cloneId, keys);
    return {
      cells: cellsOf(this.google, spreadsheet.id, titlesOf(this.google, spreadsheet.id)[0]),
      problems,
      id: spreadsheet.id,
    };
  }
}

/** A Google with the given masters, and an empty clone that `editor` may edit and `viewer` may view. */
export function world(masters, { clone = {}, ...options } = {}) {
  const google = new Google(options);
  for (const master of masters) google.drive.add(master, { owner: 'owner' });
  google.drive.add(spreadsheet('clone', { Notes: [] }, clone), {
    owner: 'owner',
    editors: ['editor'],
    viewers: ['viewer'],
  });
  return { google, owner: new Sidebar(google) };
}

/** Settings that publish sheets of the master `master` to `clone`. */
export const settingsFor = (...sheets) => ({ clone: { id: 'clone' }, masters: [{ id: 'master', sheets }] });

/** Runs a function as a user's script, with `input` as its argument, and gives its result by way of JSON. */
export function script(google, body, input, user = 'owner') {
  const source = `JSON.stringify((${body})(JSON.parse(${JSON.stringify(JSON.stringify(input ?? null))})) ?? null)`;
  return JSON.parse(google.runScript(source, { user }).result);
}

export const exec = (google, settings) =>
  script(google, '(settings) => ColumnSeal.newCrypter({ settings }).exec()', settings);

/** What `action` throws. Fails if it throws nothing. */
export function failureOf(action) {
  try {
    action();
  } catch (error) {
    return { code: error.code, message: error.message };
  }
  throw new Error('It did not fail.');
}
