// Publishes staff.csv to a new clone, and reads it back with its key.
const keys = ColumnSeal.newCrypter({
  settings: {
    clone: { title: 'Clone' },
    masters: [{ id: 'staff', sheets: [{ name: 'staff', copy: ['Name'], encrypt: ['Salary'] }] }],
  },
}).exec();
const [fiddler] = ColumnSeal.newDecrypter().exec({ settings: keys, removeEncrypted: true });
console.log(JSON.stringify(fiddler.getData()));
