/** The checks that must be done by hand, because they need a person, a second account or an hour's wait. */
export const BY_HAND: { title: string; how: string | string[] }[] = [
  {
    title: 'Picker',
    how: 'In the sidebar, choose a master from Drive, then a folder for the clone, and publish. This needs the picker to be set up.',
  },
  {
    title: 'Workbook and CSV file',
    how: 'Choose an .xlsx file and a .csv file from Drive as masters, and publish. The clone must have their rows. Afterwards no "ColumnSeal temporary copy" may be in your Drive or its trash.',
  },
  {
    title: 'Schedule',
    how: 'Set a clone to refresh hourly. An hour or two later, the sidebar must show a scheduled run. Then schedule a second spreadsheet: both must go on refreshing. A test deployment cannot do this.',
  },
  {
    title: 'View-only reader',
    how: [
      'Publish the sample, save a key, and share the clone with a second account as Viewer.',
      'Sign in to that account alone, in another browser profile, and open ColumnSeal in a blank spreadsheet of its own.',
      'Under Reveal, choose the clone, paste the key and unlock. The private view must show the values, with no problem listed.',
      'Back in the first account, refresh. The same key must still work for the second.',
    ],
  },
  {
    title: 'A deputy',
    how: [
      'Publish the sample, add a second account as a deputy, and accept in that account. It must be able to refresh.',
      'Set an hourly schedule, and change a value in a master. An hour or two later, both sidebars must show a scheduled run. If they say that it is overdue, a setup with deputies cannot have a schedule in this installation.',
    ],
  },
  {
    title: 'A link on a phone',
    how: 'Publish the sample, share it with anyone who has the link, and send yourself a link. One tap must show the values. This needs a hosted reader page: without one, readers need a computer.',
  },
  {
    title: 'Make a copy',
    how: 'In a clone, choose File > Make a copy. The same keys must open the copy.',
  },
  {
    title: 'Formula',
    how: 'Type =call("x") in a cell. It must show an error. If it shows text instead, formulas can reach stored keys: do not use this installation.',
  },
  {
    title: 'Saving keys',
    how: 'After a publish, download the keys and copy one. Both must work.',
  },
];
