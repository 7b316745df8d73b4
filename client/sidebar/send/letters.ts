// The messages that an owner starts from, in each language that the reader page speaks.
import type { Letters } from '../../../shared/contract/sending.ts';

interface Wording {
  language: string;
  subject: string;
  greeting: string;
  tap: string;
  /** For an installation with no hosted page. */
  paste: string;
  keep: string;
  changedSubject: string;
  changed: string;
}

export const WORDINGS = {
  en: {
    language: 'English',
    subject: 'Your link to {title}',
    greeting: 'Hello {name},',
    tap: 'Tap this link to see your part of {title}:',
    paste:
      'To see your part of {title}, you need a computer. Open the attached page in your browser, and paste these two lines there:',
    keep: 'Keep this mail: it always leads to the latest version. It is for you alone, so please do not forward it.',
    changedSubject: 'Something new for you in {title}',
    changed: 'Your part of {title} has changed.',
  },
  de: {
    language: 'Deutsch',
    subject: 'Ihr Link zu {title}',
    greeting: 'Guten Tag {name},',
    tap: 'Über diesen Link sehen Sie Ihren Teil von {title}:',
    paste:
      'Um Ihren Teil von {title} zu sehen, brauchen Sie einen Computer. Öffnen Sie die angehängte Seite im Browser, und fügen Sie dort diese beiden Zeilen ein:',
    keep: 'Bewahren Sie diese E-Mail auf: Sie führt immer zum neuesten Stand. Sie ist nur für Sie bestimmt, bitte leiten Sie sie nicht weiter.',
    changedSubject: 'Neues für Sie in {title}',
    changed: 'Ihr Teil von {title} hat sich geändert.',
  },
  fr: {
    language: 'Français',
    subject: 'Votre lien vers {title}',
    greeting: 'Bonjour {name},',
    tap: 'Touchez ce lien pour voir ce qui vous concerne dans {title} :',
    paste:
      'Pour voir ce qui vous concerne dans {title}, il vous faut un ordinateur. Ouvrez la page jointe dans votre navigateur, et collez-y ces deux lignes :',
    keep: 'Gardez ce message : il mène toujours à la dernière version. Il vous est réservé, merci de ne pas le transférer.',
    changedSubject: 'Du nouveau pour vous dans {title}',
    changed: 'Ce qui vous concerne dans {title} a changé.',
  },
  es: {
    language: 'Español',
    subject: 'Su enlace a {title}',
    greeting: 'Hola {name}:',
    tap: 'Toque este enlace para ver su parte de {title}:',
    paste:
      'Para ver su parte de {title} necesita un ordenador. Abra la página adjunta en su navegador y pegue allí estas dos líneas:',
    keep: 'Guarde este correo: siempre lleva a la última versión. Es solo para usted; por favor, no lo reenvíe.',
    changedSubject: 'Novedades para usted en {title}',
    changed: 'Su parte de {title} ha cambiado.',
  },
} satisfies Record<string, Wording>;

export type Language = keyof typeof WORDINGS;
export const LANGUAGES = Object.keys(WORDINGS) as Language[];

export const ownLanguage = (): Language =>
  navigator.languages.flatMap((tag) =>
    LANGUAGES.filter((code) => tag.toLowerCase().split('-')[0] === code),
  )[0] ?? 'en';

export function startingLetters(language: Language, hasReaderPage: boolean): Letters {
  const { subject, greeting, tap, paste, keep, changedSubject, changed } = WORDINGS[language];
  const wayIn = `${hasReaderPage ? tap : paste}\n{link}`;
  return {
    link: { subject, body: [greeting, wayIn, keep].join('\n\n') },
    notice: { subject: changedSubject, body: [greeting, changed, wayIn].join('\n\n') },
  };
}

/** The language of messages that were never edited. */
export const untouchedIn = (letters: Letters): Language | undefined =>
  LANGUAGES.find((language) =>
    [true, false].some(
      (hosted) => JSON.stringify(startingLetters(language, hosted)) === JSON.stringify(letters),
    ),
  );
