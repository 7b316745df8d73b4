import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const GENERATOR = ['**/sample/**', '@faker-js/**', 'd3-random'];

/** A folder of the server may import only those on earlier lines, so none of them import each other in a circle. */
const SERVER_ORDER = [
  ['google'],
  ['memory'],
  ['jobs'],
  ['clone'],
  ['publish', 'reveal'],
  ['check', 'library', 'send'],
  ['addon'],
];

const laterFolders = (folder, level, depth = 1) => ({
  // Folders of shared/ have some of the same names, so the path must lead straight to the server's own.
  regex: `^(\\.\\./){${depth},}(server/)?(${SERVER_ORDER.slice(level)
    .flat()
    .filter((other) => other !== folder)
    .join('|')}|main\\.ts)(/|$)`,
  message: `The server's folders import in one order: ${SERVER_ORDER.flat().join(', ')}.`,
});

/** So do the steps of a publish. `show` serves the sidebar's screens, and `update` is a part of writing. */
const PUBLISH_ORDER = ['read', 'plan', 'check', 'approve', 'update', 'write', 'show'];

const laterSteps = (step) => ({
  regex: `^\\.\\./(${PUBLISH_ORDER.slice(PUBLISH_ORDER.indexOf(step) + 1).join('|')})/`,
  message: `A publish's folders import in one order: ${PUBLISH_ORDER.join(', ')}.`,
});

/** Imports run one way, and the seeded generator stays away from everything that makes keys or nonces. */
const forbid = (files, folders, { generator = false, also = [] } = {}) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          { group: folders.map((folder) => `**/${folder}/**`), message: 'Imports run towards shared/ only.' },
          ...also,
          ...(generator
            ? []
            : [{ group: GENERATOR, message: 'Only the sample dialog may use the seeded generator.' }]),
        ],
      },
    ],
  },
});

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_', varsIgnorePattern: '^_$' },
      ],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Take a Random (shared/format/random.ts).' },
      ],
    },
  },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['examples/**/*.js', 'tests/**/*.gs.js'],
    languageOptions: {
      sourceType: 'script',
      globals: {
        ColumnSeal: 'readonly',
        bmCrypter: 'readonly',
        SpreadsheetApp: 'readonly',
        Sheets: 'readonly',
      },
    },
  },
  forbid(['shared/**'], ['server', 'client', 'local']),
  forbid(['server/**'], ['client', 'local']),
  SERVER_ORDER.flatMap((folders, level) =>
    folders.map((folder) =>
      forbid([`server/${folder}/**`], ['client', 'local'], { also: [laterFolders(folder, level)] }),
    ),
  ),
  PUBLISH_ORDER.map((step) =>
    forbid([`server/publish/${step}/**`], ['client', 'local'], {
      also: [
        laterFolders(
          'publish',
          SERVER_ORDER.findIndex((level) => level.includes('publish')),
          2,
        ),
        laterSteps(step),
      ],
    }),
  ),
  forbid(['client/**'], ['server', 'local']),
  forbid(['sample/**'], ['server', 'client', 'local', 'shared/format', 'shared/keys'], { generator: true }),
  forbid(['client/try/**'], ['server', 'local', 'shared/format', 'shared/keys'], { generator: true }),
  {
    files: ['server/**'],
    ignores: ['server/google/sheets.ts'],
    rules: {
      'no-restricted-globals': ['error', { name: 'Sheets', message: 'Go through server/google/sheets.ts.' }],
    },
  },
);
