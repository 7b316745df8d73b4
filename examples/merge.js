// Merges chosen columns of two masters into one clone, with nothing encrypted.
const id = SpreadsheetApp.create('Directory').getId();

ColumnSeal.newCrypter({
  settings: {
    clone: { id },
    masters: [
      { id: 'staff', sheets: [{ name: 'staff', copy: ['Id', 'N*m*', 'Team'], renameAs: 'People' }] },
      { id: 'teams', sheets: [{ name: 'teams', copy: ['Team', 'Office'] }] },
    ],
  },
}).exec();

for (const sheetName of ['People', 'teams']) {
  const table = ColumnSeal.PreFiddler().getFiddler({ id, sheetName });
  console.log(`${sheetName}: ${table.getHeaders().join(', ')} (${table.getNumRows()} rows)`);
}
