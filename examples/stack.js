// Stacks the Ops people of two masters on one sheet. Salary is encrypted for both, though only one asks for it.
const id = SpreadsheetApp.create('Ops').getId();
const stacked = {
  renameAs: 'Ops',
  stack: true,
  originColumn: 'From',
  copy: ['Name', 'Salary'],
  where: [{ column: 'Team', test: 'is', value: 'Ops' }],
};

const keys = ColumnSeal.newCrypter({
  settings: {
    clone: { id },
    masters: [
      { id: 'staff', sheets: [{ ...stacked, name: 'staff', encrypt: ['Salary'] }] },
      { id: 'contractors', sheets: [{ ...stacked, name: 'contractors' }] },
    ],
  },
}).exec();

const [table] = ColumnSeal.newDecrypter().exec({ settings: keys, removeEncrypted: true });
for (const row of table.getData()) console.log(Object.values(row).join(', '));
