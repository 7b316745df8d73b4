// A manager has the key for Advice alone. Nothing is written.
const id = SpreadsheetApp.create('Shared').getId();
const sheets = [{ name: 'staff', copy: ['Id', 'Name'], encrypt: ['Salary', 'Advice'] }];
const [, adviceKey] = ColumnSeal.newCrypter({
  settings: { clone: { id }, masters: [{ id: 'staff', sheets }] },
}).exec();

const [table] = ColumnSeal.newDecrypter().exec({ settings: [adviceKey] });

console.log(table.getHeaders().join(', '));
for (const row of table.getData())
  console.log(`${row.Name}: ${row.Advice_decrypted}, salary ${row.Salary.slice(0, 4)}…`);
