/** A spelling checker may send what is typed to a server, and autofill would store it. */
export const PRIVATE_TEXT = {
  autocomplete: 'off',
  autocapitalize: 'off',
  autocorrect: 'off',
  spellcheck: false,
} as const;
