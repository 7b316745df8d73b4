// The three jobs of the first screen, from an empty sidebar to sent links, as lists of single actions. All data is made up.
import type { Locator } from 'playwright-core';
import { Google } from '../../local/google/google.ts';
import { staffSheet } from '../../sample/masters.ts';
import type { PlaygroundPage } from './playground.ts';

type Row = (string | number)[];

/** One click, or one field that is typed into. */
export interface Action {
  on: (app: PlaygroundPage) => Locator;
  text?: string;
  key?: string;
  /** It is in the Picker, which is not ours. */
  isGoogles?: true;
}

/** Actions that start on one screen. Only the last of them saves anything. */
export interface Stage {
  from: 'home' | 'data' | 'access' | 'send';
  actions: Action[];
  /** What the sidebar says once it is done. */
  shows: string | RegExp;
  /** It ends in a publish. */
  publishes?: true;
}

export interface Job {
  name: string;
  /** The most actions that it may take. */
  bar?: number;
  /** By title, each with one sheet. The sidebar is open in the first. */
  files: Record<string, { sheet: string; rows: Row[] }>;
  stages: Stage[];
  /** The clone's one sheet, the columns that anyone can read in it, and how many people get a link. */
  sheet: string;
  plain: string[];
  people: number;
  /** For some readers' addresses, the values that they open, by column. */
  opens: Record<string, Record<string, unknown[]>>;
}

const button = (name: string | RegExp, frame: 'sidebar' | 'dialog' = 'sidebar'): Action => ({
  on: (app) => app[frame].getByRole('button', { name, exact: true }),
});
const tick = (name: string | RegExp, frame: 'sidebar' | 'dialog' = 'sidebar'): Action => ({
  on: (app) => app[frame].getByRole('checkbox', { name, exact: true }),
});
const typing = (label: string, text: string): Action => ({
  on: ({ sidebar }) => sidebar.getByLabel(label),
  text,
});
const setting = (name: string, to: string): Action => ({
  on: ({ sidebar }) =>
    sidebar.getByRole('radiogroup', { name, exact: true }).getByRole('radio', { name: to }),
});

const thisSpreadsheet = (job: string): Stage[] => [
  { from: 'home', actions: [button(job), button('Use this spreadsheet')], shows: /^From / },
  { from: 'data', actions: [button('Next')], shows: 'Who may read this?' },
];

const listOf = (name: string, addresses: string, ...ticks: Action[]): Stage => ({
  from: 'access',
  actions: [
    button('Add readers'),
    button('Certain people'),
    typing('E-mail addresses', addresses),
    typing('A name for this list', name),
    ...ticks,
    button('Save'),
  ],
  shows: `The people on your list "${name}" see`,
});

const publishAndSend = (...ticks: Action[]): Stage[] => [
  {
    from: 'access',
    actions: [button('Review'), ...ticks, button('Publish now', 'dialog')],
    shows: 'Who can open the clone',
    publishes: true,
  },
  {
    from: 'send',
    actions: [tick('Yes, anyone with the link may see that'), button(/^Share and send \d+ links?$/)],
    shows: 'Everyone has their link',
  },
];

function madeUpPeople(count: number) {
  const { headers, rows } = staffSheet({ seed: 1, rows: count });
  return rows.map((row, index) => {
    const value = (header: string) => row[headers.indexOf(header)];
    return {
      id: String(value('Id')),
      name: String(value('Name')),
      address: `${String(value('Name')).toLowerCase().replace(/\W+/g, '.')}${index}@example.org`,
      team: String(value('Team')),
      salary: Number(value('Salary')),
      advice: String(value('Promotion advice')) || 'None yet',
    };
  });
}

const valuesIn = (
  [headers = [], ...rows]: Row[],
  columns: string[],
  isOwn: (row: Row, index: number) => boolean,
) =>
  Object.fromEntries(
    columns.map((name) => [name, rows.filter(isOwn).map((row) => row[headers.indexOf(name)])]),
  );

export function gradebook(): Job {
  const students = madeUpPeople(120);
  const weeks = [1, 2, 3, 4];
  const headers = ['Student', 'Email', ...weeks.map((week) => `Week ${week}`), 'Comment'];
  const rows = [
    headers,
    ...students.map(({ name, address, salary, advice }, index) => [
      name,
      address,
      ...weeks.map((week) => 40 + (((salary / 100 + index * week * 7) % 61) | 0)),
      advice,
    ]),
  ];
  return {
    name: 'A gradebook',
    bar: 15,
    files: { Gradebook: { sheet: 'Marks', rows } },
    stages: [
      ...thisSpreadsheet('Give each person their own rows'),
      {
        from: 'access',
        actions: [
          button('Choose what they see in Email'),
          button('Tick all'),
          tick('And later columns like this: Week*'),
          button('Save'),
        ],
        shows: 'Each person in the column "Email" sees',
      },
      ...publishAndSend(),
    ],
    sheet: 'Marks',
    plain: [],
    people: students.length,
    opens: Object.fromEntries(
      [0, 57, 119].map((own) => [
        students[own]?.address,
        valuesIn(rows, headers, (_, index) => index === own),
      ]),
    ) as Job['opens'],
  };
}

function staffList(): Job {
  const rows = [
    ['Name', 'Team', 'Salary', 'Advice'],
    ...madeUpPeople(200).map(({ name, team, salary, advice }) => [name, team, salary, advice]),
  ];
  return {
    name: 'A staff list with salaries for HR',
    files: { Staff: { sheet: 'People', rows } },
    stages: [
      ...thisSpreadsheet('Hide some columns from some people'),
      { from: 'access', actions: [setting('Name', 'Public')], shows: '1 public, 3 private' },
      { from: 'access', actions: [setting('Team', 'Public')], shows: '2 public, 2 private' },
      { from: 'access', actions: [setting('Advice', 'Skip')], shows: '2 public, 1 private, 1 skipped' },
      listOf('HR', 'Hana Roy <hr@example.org>, pay@example.org', tick('Salary')),
      ...publishAndSend(),
    ],
    sheet: 'People',
    plain: ['Name', 'Team'],
    people: 2,
    opens: { 'hr@example.org': valuesIn(rows, ['Salary'], () => true) },
  };
}

export function firm(): Job {
  const staff = madeUpPeople(180);
  const managerOf = (index: number) => (index === 0 ? undefined : Math.floor((index - 1) / 6));
  const isBelow = (index: number | undefined, boss: number): boolean =>
    index !== undefined && (managerOf(index) === boss || isBelow(managerOf(index), boss));
  const headers = ['Id', 'Name', 'Email', 'Manager', 'Advice'];
  const rows = staff.map(({ id, name, address, advice }, index) => [
    id,
    name,
    address,
    staff[managerOf(index) ?? -1]?.address ?? '',
    advice,
  ]);
  const regions = ['North', 'South', 'West'].map(
    (region, at) =>
      [region, { sheet: 'Staff', rows: [headers, ...rows.slice(60 * at, 60 * at + 60)] }] as const,
  );
  const pay = staff.map(({ id, salary }) => [id, salary]).reverse();
  const whole = [[...headers, 'Salary'], ...rows.map((row, index) => [...row, staff[index]?.salary ?? 0])];
  const [boss, clerk] = [2, 150];
  return {
    name: 'Three regional masters, a pay file, and managers above',
    bar: 35,
    files: {
      'HR desk': { sheet: 'Sheet1', rows: [] },
      ...Object.fromEntries(regions),
      Pay: { sheet: 'Pay', rows: [['Staff no', 'Salary'], ...pay] },
    },
    stages: [
      {
        from: 'home',
        actions: [
          button('Combine sheets'),
          button('Choose files from Drive'),
          ...[
            ...['North', 'South', 'West', 'Pay'].map((title) => tick(title, 'dialog')),
            button('Select', 'dialog'),
          ].map((action): Action => ({ ...action, isGoogles: true })),
        ],
        shows: 'From Pay › Pay',
      },
      { from: 'data', actions: [button('Stack them')], shows: 'A stack of 3 sheets' },
      { from: 'data', actions: [button('Match them')], shows: 'With the columns of Pay › Pay' },
      { from: 'data', actions: [button('Next')], shows: 'Who may read this?' },
      { from: 'access', actions: [setting('Name', 'Public')], shows: '1 public, 5 private' },
      {
        from: 'access',
        actions: [button('Choose what they see in Email'), tick('Salary'), button('Save')],
        shows: 'Each person in the column "Email" sees Salary,',
      },
      {
        from: 'access',
        actions: [button('Choose what they see in Manager'), tick('Advice'), tick('Salary'), button('Save')],
        shows: 'sees Advice and Salary for everyone below them',
      },
      listOf('HR', 'hr@example.org', button('Tick all')),
      // The masters are sorted by their ids, which are private.
      ...publishAndSend(tick('Yes, everyone may know that much', 'dialog')),
    ],
    sheet: 'Staff',
    plain: ['Name'],
    people: staff.length + 1,
    opens: {
      'hr@example.org': valuesIn(whole, ['Id', 'Email', 'Manager', 'Advice', 'Salary'], () => true),
      [staff[clerk]?.address ?? '']: valuesIn(whole, ['Salary'], (_, index) => index === clerk),
      [staff[boss]?.address ?? '']: {
        ...valuesIn(whole, ['Advice'], (_, index) => isBelow(index, boss)),
        ...valuesIn(whole, ['Salary'], (_, index) => index === boss || isBelow(index, boss)),
      },
    },
  };
}

/** From an empty sidebar to revealed salaries. The key is pasted. */
export const SAMPLE: Pick<Job, 'name' | 'bar' | 'files' | 'stages'> = {
  name: 'The sample, up to its revealed salaries',
  bar: 8,
  files: { 'A new spreadsheet': { sheet: 'Sheet1', rows: [] } },
  stages: [
    {
      from: 'home',
      actions: [button('Try with sample data'), button('Create sample data', 'dialog')],
      shows: 'Who may read this?',
    },
    {
      from: 'access',
      actions: [button('Review'), button('Publish now', 'dialog')],
      shows: 'Save your keys now',
    },
    { from: 'send', actions: [button('Copy all keys'), button('Try revealing')], shows: 'Locked' },
    {
      from: 'home',
      actions: [
        { on: ({ sidebar }) => sidebar.getByLabel('Your key'), key: 'ControlOrMeta+v' },
        button('Unlock'),
      ],
      shows: 'Unlocked',
    },
  ],
};

export const JOBS = [gradebook, staffList, firm];

/** A Google that has the job's files, and a Workspace account's allowance of mail. */
export function googleFor({ files }: Pick<Job, 'files'>): Google {
  const google = new Google();
  google.limits.mailsPerDay = 1500;
  const cellOf = (value: string | number) =>
    value === ''
      ? {}
      : { userEnteredValue: typeof value === 'number' ? { numberValue: value } : { stringValue: value } };
  for (const [title, { sheet, rows }] of Object.entries(files)) {
    const rowData = rows.map((row) => ({ values: row.map(cellOf) }));
    google.drive.add(
      {
        spreadsheetId: title.replace(/ /g, '-'),
        properties: { title },
        sheets: [{ properties: { sheetId: 0, title: sheet }, data: [{ rowData }] }],
      },
      { owner: 'owner' },
    );
  }
  return google;
}

export function act(app: PlaygroundPage, { on, text, key }: Action, clickCount = 1): Promise<void> {
  if (key) return on(app).press(key);
  return text === undefined ? on(app).click({ clickCount }) : on(app).fill(text);
}

/** Plays a job in an open sidebar, and gives how many actions that took. */
export async function play(
  app: PlaygroundPage,
  { stages }: Pick<Job, 'stages'>,
  after?: (stage: Stage) => unknown,
): Promise<number> {
  let count = 0;
  for (const stage of stages) {
    for (const action of stage.actions) await act(app, action).then(() => (count += 1));
    await app.sidebar.getByText(stage.shows).first().waitFor();
    await after?.(stage);
  }
  return count;
}
