// One sheet gets a random key for each column. The other's columns share a password.
const id = SpreadsheetApp.create('Shared').getId();

const keys = ColumnSeal.newCrypter({
  settings: {
    clone: { id },
    masters: [
      { id: 'staff', sheets: [{ name: 'staff', copy: ['*'], encrypt: ['Salary', 'Advice'] }] },
      {
        id: 'teams',
        sheets: [
          {
            name: 'teams',
            copy: ['Team'],
            encrypt: ['Office', 'Budget'],
            generatePrivateKey: () => 'walnut ferry orbit candle',
          },
        ],
      },
    ],
  },
}).exec();

// This list is kept nowhere else. In a real script, put it somewhere safe, and not in a log.
for (const { sheetName, columnName, privateKey } of keys)
  console.log(`${sheetName} ${columnName}: ${privateKey}`);
