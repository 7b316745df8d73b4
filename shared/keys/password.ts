const COMMON =
  /pass(word|phrase|wort)?|secret|welcome|letmein|admin|login|iloveyou|monkey|dragon|football|baseball|sunshine|princess|master|company|salar(y|ies)|payroll|managers?|columnseal|spreadsheet|google|spring|summer|autumn|winter|january|february|march|april|june|july|august|september|october|november|december|correct.?horse.?battery.?staple/g;
const RUNS = [
  'abcdefghijklmnopqrstuvwxyz',
  '01234567890',
  'qwertyuiop',
  'asdfghjkl',
  'zxcvbnm',
  'qwertzuiop',
  'azertyuiop',
  '1qaz2wsx3edc4rfv',
];
const LOOK_ALIKES: Record<string, string> = { '@': 'a', '0': 'o', '3': 'e', $: 's', '5': 's' };
const LEAST_CHARACTERS = 16;

const follows = (pair: string) =>
  RUNS.some((run) => run.includes(pair) || [...run].reverse().join('').includes(pair));

/** The length of a password once the parts that a guesser tries first count as one character each. */
function effectiveLength(password: string): number {
  const core = [
    ...password
      .replace(/(19|20)\d\d/g, '#')
      .replace(/(?<=[a-z])[@03$5]+(?=[a-z])/g, (marks) =>
        [...marks].map((mark) => LOOK_ALIKES[mark]).join(''),
      )
      .replace(/(.{1,40}?)(.?\1){2,}|(.{3,40}?)(.?\3)+/gu, '$1$3')
      .replace(COMMON, '#'),
  ];
  const inRun = (index: number) => index >= 2 && follows(core.slice(index - 2, index + 1).join(''));
  return core.filter((_, index) => !inRun(index)).length;
}

/**
 * Why a password is too weak, or nothing if it will do. Anyone with the clone can guess passwords
 * without limit, so length is what counts.
 */
export function weaknessOf(password: string): string | undefined {
  const text = password.normalize('NFKC').toLowerCase().slice(0, 200);
  const cure = 'Use four or more unrelated words.';
  if ([...text].length < LEAST_CHARACTERS)
    return `This password is too short: it needs ${LEAST_CHARACTERS} characters. ${cure}`;
  if (new Set(text).size < 8 || !/\p{L}/u.test(text) || effectiveLength(text) < LEAST_CHARACTERS - 2) {
    return `This password is too easy to guess. ${cure}`;
  }
  return undefined;
}
