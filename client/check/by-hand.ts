/** What no script can try, as it takes a person, a second account or an hour. */
export const BY_HAND = [
  {
    title: 'Picker',
    how: 'In the sidebar, choose a master from Drive, then a folder for the clone, and publish. This needs the picker to be set up.',
  },
  {
    title: 'Schedule',
    how: 'Set a clone to refresh hourly. An hour or two later, the sidebar must show a scheduled run. A test deployment cannot do this.',
  },
  {
    title: 'View-only reader',
    how: 'Let a second account view a clone. From a spreadsheet of its own, it must be able to reveal the clone with a key.',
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
