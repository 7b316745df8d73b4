import { describe, expect, it } from 'vitest';
import { csvValues, importWarned } from './cells.ts';

// All rows are made up. In these files a "/" stands for a line break.
const fileOf = (lines: string) => `${lines.replaceAll('/', '\n')}\n`;
const TOP = 'Id,Name,Salary,Team/1,Ann,52000,Legal';
const MORE = '3,Cy,48000,Sales/4,Di,51000,Legal';

describe.each([',', ';', '\t', '|'])('with %j between values', (separator) => {
  const withSeparator = (lines: string) => fileOf(lines).replaceAll(',', separator);

  it.each([
    ['has a value too many', `${TOP}/2,Wu, Bo,62000,Sales/${MORE}`, 3],
    ['is the last', `${TOP}/2,Wu, Bo,62000,Sales`, 3],
    ['is the first', `Id,Name,Salary,Team/2,Wu, Bo,62000,Sales/${MORE}`, 2],
    ['is the only one', 'Id,Name,Salary,Team/2,Wu, Bo,62000,Sales', 2],
    ['is like all the others', 'Id,Name,Salary/1,Lee, Ann,52000/2,Wu, Bo,62000', 2],
    ['is far down', `${TOP}${`/${MORE}`.repeat(1000)}/2,Wu,Bo,62000,Sales`, 2003],
    ['follows a blank line', `${TOP}//2,Wu, Bo,62000,Sales/${MORE}`, 4],
    ['follows a value of two lines', `${TOP}/5,"Ed/Ng",1,Legal/2,Wu, Bo,62000,Sales`, 5],
    ['is under a title', `Pay/May//${TOP}/2,Wu, Bo,62000,Sales`, 6],
    ['is under a wider title', `Pay,by name,May,draft,two,of three//${TOP}/2,Wu,Bo,62000,Sales/${MORE}`, 5],
    ['is right under a wider title', `Pay,by name,May,draft,two/${TOP}/2,Wu,Bo,62000,Sales`, 4],
    ['is all words, like all the others', 'Name,Team/Lee, Ann,Legal/Wu, Bo,Sales', 2],
    ['is under a padded title', `Pay,,,,,/${TOP}/2,Wu,Bo,62000,Sales`, 4],
    ['is under a padded title of two values', 'By,Ann,,/Id,Name,Pay,/1,Ann,5,/2,Wu,Bo,6/3,Cy,7,', 4],
    ['is under a header of two rows', 'Name,Salary,/,Base,Bonus/Ann,5,1/Wu, Bo,6,2', 4],
    ['is in a second table', `${TOP}/${MORE}//Team,Budget/Legal,5/Sales,6//Team,Size/Legal,2/Sales,3,4`, 12],
    ['is all words', 'Name,Advice/Wu, Bo,Promote/Ann,Wait', 2],
    ['is all words, after a blank line', 'Name,Advice/Ann,Wait//Wu, Bo,Promote/Cy,Wait', 4],
    ['ends in a blank', `${TOP}/2,Wu,Bo,62000,/${MORE}`, 3],
    ['is all words and ends in a blank', 'Name,Advice,Team/Ann,Wait,Legal/Wu, Bo,Promote,', 3],
    ['has a split number', `${TOP}/2,Bo,62,000,/${MORE}`, 3],
    ['ends in a separator, as all do', 'Id,Name,Salary,/1,Ann,52000,/2,Wu,Bo,62000,', 3],
    ['fills the gap after the header', `Id,Name,Salary,Team,/2,Wu,Bo,62000,Sales/${MORE}`, 2],
    ['was padded with the others', 'Id,Name,Salary,Team,/1,Ann,52000,Legal,/2,Wu,Bo,62000,Sales', 3],
    ['is one of two that lack a value', `${TOP}/2,62000,Sales/5,47000,Legal/${MORE}`, 3],
    ['hides among ragged rows', `${TOP}/5,Ed,47000/2,Wu,Bo,62000/${MORE}`, 4],
    ['lacks a value in the middle', `${TOP}/2,62000,Sales/${MORE}`, 3],
    ['lacks the value before the last', 'Id,Name,Salary/1,Ann,52000/2,62000', 3],
    ['lacks a word among words', 'Name,Advice,Team/Ann,Wait,Legal/Promote,Sales/Cy,Wait,Sales', 3],
    ['alone ends in a separator', `${TOP}/2,Bo,62000,Sales,/${MORE}`, 3],
    ['may be a header of words under a title', 'Exported by,Ann/Name,Team,Office/Bo,Sales,Paris', 2],
    ['has only words and a date', 'Name,Start,/Ann,2020-01-01,/Wu,Bo,2021-01-01/Cy,2022-01-01,', 3],
    ['is the rest of a broken row', `${TOP}/2,Wu/Bo,62000,Sales/${MORE}`, 4],
  ])('a row stops the import when it %s', async (_, lines, line) => {
    await expect(csvValues(withSeparator(lines))).rejects.toThrow(
      new RegExp(`^people.csv cannot be read. The (row|values) on line ${line} `),
    );
  });

  it.each([
    ['titles', `Pay/May 2025//${TOP}`],
    ['a title right above the header', `Pay/${TOP}`],
    ['a title of two values', `Exported by,Ann/${TOP}/${MORE}`],
    ['notes of several widths', `Statement/Account,123/Balance,12.50,EUR//${TOP}/${MORE}`],
    ['notes right above the header', `Account,123/From,2025-01-01/Branch,7/${TOP}`],
    ['a title over a header of years', 'Report,draft//Name,2024,2025/Ann,1,2'],
    ['short rows', `${TOP}/2,Bo/5/6,Ed,47000/${MORE}`],
    ['a short row for the top manager', 'Id,Name,Boss/1,Ann/2,Bo,Ann/3,Cy,Bo/4,Di,Ann'],
    ['mostly short rows under a title', 'Pay/Id,Name,Note/1,Ann/2,Bo/3,Cy/4,Di,new'],
    ['a separator after every line', 'Id,Name,/1,Ann,/2,Bo,'],
    ['a separator after every row', 'Id,Name/1,Ann,/2,Bo,'],
    ['a separator after the header', 'Id,Name,,/1,Ann/2,Bo'],
    ['a column with no header', 'Id,Name,/1,Ann,/2,Bo,new'],
    ['a header of two rows', 'Salary,/Base,Bonus/52000,500'],
    ['a header of two rows, the upper one short', 'Name,Salary/,Base,Bonus/Ann,52000/Bo,62000,500'],
    ['a title set apart from a table of words', 'Exported by,Ann//Name,Team,Office/Bo,Sales,Paris'],
    ['a wider second table', `Team,Budget/Legal,5//${TOP}`],
    ['words among the numbers', `${TOP}/2,Bo,unpaid,7/${MORE}`],
    ['a note at the end', `${TOP}//Page 1 of 1`],
  ])('a file opens as it is written, with no warning, when it has %s', async (_, lines) => {
    const { rows, warnings } = await importWarned('people.csv', withSeparator(lines));
    expect(rows.map((row) => row.length)).toEqual(
      lines.split('/').map((line) => line.replace(/,+$/, '').split(',').length - Number(line === '')),
    );
    expect(warnings).toEqual([]);
  });
});

describe('a row that does not fit', () => {
  it('is named with its header and the cure, and without its values', async () => {
    await expect(csvValues(fileOf(`sep=,/${TOP}/2,Wu, Bo,62000,Sales`))).rejects.toThrow(
      'people.csv cannot be read. The row on line 4 has 5 values, which do not fit the 4 columns of the header on line 2. Put quotes around any value that holds a comma or a line break, keep the comma of an empty value, give every column a header, and leave a blank line under a title.',
    );
  });

  it('is found in a list of one column', async () => {
    await expect(csvValues(fileOf('Name/Ann/Wu, Bo/Cy'))).rejects.toThrow('The row on line 3 has 2 values');
  });

  it('only gets a warning when it may be a total', async () => {
    expect((await importWarned('people.csv', fileOf(`${TOP}/Total,52000,all`))).warnings).toEqual([
      'people.csv: Line 3 has fewer values than the other rows. Check that each value is under the right header.',
    ]);
  });
});
