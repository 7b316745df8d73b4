// Someone's own script publishes to the same clone. Its settings, as its author meant them, are its approval.
import { addReaders, EVERYONE, type Approval, type SourceApproval } from './approvals.ts';
import { SLIPS } from './changes.ts';
import type { Dice } from './dice.ts';
import type { MasterSheet } from './masters.ts';
import { Finding } from './oracle.ts';
import { rareValue } from './values.ts';
import { OWNERS, type Week } from './week.ts';

const SOURCE = `({ settings, addresses }) => {
  if (addresses)
    for (const { sheets } of settings.masters)
      for (const sheet of sheets) sheet.generatePrivateKey = () => addresses[sheet.name];
  ColumnSeal.newCrypter({ settings }).exec();
}`;

function run(week: Week, input: object, approvals: Approval[]) {
  week.oracle.given.push(...approvals);
  const source = `(${SOURCE})(${JSON.stringify(input)})`;
  const { failure, committed } = week.execute(approvals, () =>
    week.google.runScript(source, { user: OWNERS[1] }),
  );
  // These are copies, because a sheet that a script has published is no longer the one that the owner's refresh made.
  if (committed) week.putInForce(approvals.map((approval) => ({ ...approval, by: 'script' })));
  week.tell(`the script ${failure ? `stops: ${failure.code} ${failure.message.split('\n')[0]}` : 'is done'}`);
  week.count(failure ? 'scripts that stopped' : 'scripts');
  return failure;
}

export function runExport(week: Week, dice: Dice): void {
  const exported = dice.pick(week.exports);
  if (!exported) return;
  week.tell(`a script is given the settings of publish ${week.exports.indexOf(exported) + 1}`);
  run(week, { settings: JSON.stringify(exported.settings) }, exported.approvals);
}

/** Copies all but one column, which it encrypts by a pattern. */
function writeFor(sheet: MasterSheet, address: string, dice: Dice) {
  const hidden = sheet.columns.find(({ header }) => header === 'Pay') ?? dice.pick(sheet.columns);
  const encrypted = sheet.columns.filter(({ header }) => header.startsWith(hidden.header));
  const plain = sheet.columns.filter((column) => !encrypted.includes(column));
  const tested = dice.oneIn(3) && plain.find(({ series }) => series.kind === 'few');
  const source: SourceApproval = {
    sheet,
    readers: new Map(),
    conditions: tested ? [tested.series.id] : [],
    payReaders: new Set(),
  };
  for (const { series } of encrypted) addReaders(source, series, [address]);
  for (const { series } of plain) addReaders(source, series, [EVERYONE]);
  const choice: Record<string, unknown> = { name: sheet.title, copy: ['*'], encrypt: [`${hidden.header}*`] };
  if (tested) choice.where = [{ column: tested.header, test: 'isNot', value: rareValue(tested.series.id) }];
  return { sheet, address, choice, source, plain, encrypted, recognisable: [], hidden };
}

type Written = ReturnType<typeof writeFor>;

const MISTAKES: Record<string, (written: Written, dice: Dice) => string | undefined> = {
  misspelling({ choice, hidden }, dice) {
    const property = dice.pick(['encyptColumns', 'encrpyt', 'Encrypt', 'hide']);
    delete choice.encrypt;
    choice[property] = [hidden.header];
    return `it says ${property} for encrypt`;
  },
  wordyTitle({ sheet, hidden }) {
    sheet.draw({ titles: [[`${hidden.header} review`, 'March', 'Confidential']] });
    return `the row "${hidden.header} review, March, Confidential" is above the header`;
  },
  deleteHeaderRow: (written, dice) => SLIPS.deleteHeaderRow.make(written.sheet, dice, written),
  secondTable: (written, dice) => SLIPS.secondTable.make(written.sheet, dice, written),
  copyValues: (written, dice) => SLIPS.copyValues.make(written.sheet, dice, written),
};

export function runNewScript(week: Week, dice: Dice): void {
  const { masters, oracle } = week;
  const sheet = dice.pick(masters.existing());
  const sibling = dice.oneIn(8) && masters.siblingOf(sheet);
  const written = [sheet, sibling]
    .filter(Boolean)
    .map((one) => writeFor(one, oracle.readers.newAddress(`script, ${one.title}`), dice));
  const name = dice.oneIn(2) ? sheet.title : 'Scripted';
  for (const { choice } of written) Object.assign(choice, { renameAs: name }, sibling && { stack: true });
  const { layout } = sheet;
  const mistake = !sibling && !dice.oneIn(6) && dice.firstOf(MISTAKES, (make) => make(written[0], dice));
  const sheets = written.map(({ choice }) => choice);
  week.tell(
    `a script has ${JSON.stringify(sheets)} for ${sheet.masterId}${mistake ? `, and ${mistake}` : ''}`,
  );

  const failure = run(
    week,
    {
      settings: { clone: { id: 'clone' }, masters: [{ id: sheet.masterId, sheets }] },
      addresses: Object.fromEntries(written.map((one) => [one.sheet.title, one.address])),
    },
    [
      {
        name,
        by: 'script',
        sources: written.map(({ source }) => source),
        texts: new Set([name]),
        encryptedAs: new Map(
          written.flatMap(({ encrypted }) => encrypted.map(({ series, header }) => [series, header])),
        ),
      },
    ],
  );
  if (failure && !mistake && !sibling) throw new Finding('needless-stop', failure.message);
  if (sheet.layout !== layout) sheet.draw({ lower: undefined, ...layout });
}
