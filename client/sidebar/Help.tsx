import { signal } from '@preact/signals';
import { Screen } from './Screen.tsx';

export const isHelpOpen = signal(false);

const ANSWERS = [
  [
    'What does ColumnSeal do?',
    'It copies your data into a second spreadsheet, the clone, with the private columns encrypted. You share the clone, and each reader can open only their part of it. Your own spreadsheets, the masters, stay unshared.',
  ],
  [
    'What do Skip, Public and Private mean?',
    'A skipped column is not in the clone at all. A public one can be read by anyone who can open the clone. A private one can be read only by the readers whom you choose. Headers are always public.',
  ],
  [
    'How do readers open their part?',
    'Each person gets a link, or a note with a key. They need no add-on. Whoever has that link or key reads what they read, so it must not be passed on.',
  ],
  [
    'My data has changed. What now?',
    'Choose Refresh now, or set a schedule. Readers keep their links. If a refresh finds something odd, such as salaries pasted into a public column, it stops and tells you where.',
  ],
  [
    'Someone has left, or a link has leaked.',
    'Open People, find the person, and choose Remove access or Replace key. Their old link no longer opens the clone. It still opens copies made earlier, and earlier versions in its history.',
  ],
  [
    'My readers have no e-mail address.',
    'Under Who sees what, choose Add readers. You can give out a key or a password, or a key for each value of a column, such as each team.',
  ],
  [
    'What is the record file in my Drive?',
    'It is how ColumnSeal remembers who may read what, and what it last published. It is encrypted and private. Leave it there, and do not share it.',
  ],
  [
    'Who else can see my data?',
    'Google can, as with any spreadsheet. ColumnSeal runs in your own Google account, and has no server of its own.',
  ],
];

export function Help() {
  return (
    <Screen title="Help" onBack={() => (isHelpOpen.value = false)}>
      {ANSWERS.map(([question, answer]) => (
        <section>
          <h2>{question}</h2>
          <p>{answer}</p>
        </section>
      ))}
    </Screen>
  );
}
