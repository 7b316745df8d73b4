// Replaces Salary with its values in the clone itself, where every reader then sees them. Advice still opens afterwards.
const id = SpreadsheetApp.create('Shared').getId();
const sheets = [{ name: 'staff', copy: ['Id', 'Name'], encrypt: ['Salary', 'Advice'] }];
const [salaryKey, adviceKey] = ColumnSeal.newCrypter({
  settings: { clone: { id }, masters: [{ id: 'staff', sheets }] },
}).exec();

const decrypter = ColumnSeal.newDecrypter();
const [fiddler] = decrypter.exec({ settings: [salaryKey], removeEncrypted: true });
fiddler.setHeaderFormat({ wraps: true, backgrounds: 'lightyellow', fontWeights: 'bold' }).dumpValues();
// bmCrypter's scripts make this call. Here it is harmless and not needed, as dumpValues keeps the metadata right.
decrypter.repairMetaData({ fiddler });

const [later] = decrypter.exec({ settings: [adviceKey], removeEncrypted: true });
console.log(JSON.stringify(later.getData()[0]));
