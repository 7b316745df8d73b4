// Writes the revealed rows of the better paid to a spreadsheet of one's own.
const id = SpreadsheetApp.create('Shared').getId();
const sheets = [{ name: 'staff', copy: ['Id', 'Name'], encrypt: ['Salary', 'Advice'] }];
const [salaryKey, adviceKey] = ColumnSeal.newCrypter({
  settings: { clone: { id }, masters: [{ id: 'staff', sheets }] },
}).exec();

const [table] = ColumnSeal.newDecrypter().exec({ settings: [salaryKey, adviceKey], removeEncrypted: true });
const report = ColumnSeal.PreFiddler().getFiddler({
  id: SpreadsheetApp.create('Mine').getId(),
  sheetName: 'Report',
  createIfMissing: true,
});

table
  .filterRows((row) => row.Salary_decrypted > 50000)
  .filterColumns((name) => name !== 'Id')
  .mapRows((row) => ({ ...row, Monthly: Math.round(row.Salary_decrypted / 12) }))
  .dumpValues(report.getSheet());

for (const row of report.getSheet().getDataRange().getValues()) console.log(row.join(', '));
