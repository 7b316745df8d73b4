// German. A model translated it from en.ts.
import { grammarOf } from './grammar.ts';
import type { Catalogue } from './words.ts';

const q = (name: string) => `„${name}“`;
const { figure, counted, some, names, timeOf } = grammarOf('de', q, (count) => `${count} weitere`);
const rows = (count: number) => counted(count, 'Zeile', 'Zeilen');
const cells = (count: number) => counted(count, 'Zelle', 'Zellen');
const wurde = (count: number) => (count === 1 ? 'wurde' : 'wurden');
const overLimit = (needed: number, unit: string, limit: number) =>
  `${figure(needed)} ${unit}, die Grenze liegt bei ${figure(limit)}.`;

const ASK = 'Bitten Sie den Absender, die Tabelle neu zu veröffentlichen.';
const USE_ADDON =
  'Lesen Sie sie mit dem Add-on in Google Tabellen, oder bitten Sie den Absender um eine kleinere Tabelle.';
const AS_CSV = 'Laden Sie die Daten als CSV herunter.';
const FAULTS = {
  damaged: 'beschädigt',
  'typed-over': 'überschrieben',
  cleared: 'geleert',
  moved: 'aus einer anderen Zeile verschoben',
  foreign: 'aus einer anderen Spalte oder einer früheren Fassung eingefügt',
};
const doubt = (fault: string) =>
  fault === 'moved' ? ', oder die Kennung der Zeile wurde geändert. Verlassen Sie sich nicht darauf' : '';
const EVERY = { hourly: 'stündliche', daily: 'tägliche', weekly: 'wöchentliche', monthly: 'monatliche' };

export const reports: Catalogue['reports'] = {
  unexpected: (detail: string) =>
    `Etwas ist schiefgegangen. Versuchen Sie es noch einmal, und melden Sie Folgendes, wenn es wieder passiert: ${detail}`,
  columnIn: (column, place) => `${q(column)} in ${place}`,
  publishedAs: (name, published) => `${name} (veröffentlicht als ${published})`,
  notAClone: (title) =>
    `${q(title)} hat keine verschlüsselten Spalten. Wählen Sie die Tabelle, zu der Ihr Schlüssel gehört.`,
  wrongKeys: (title) =>
    `Diese Schlüssel öffnen nichts in ${q(title)}. Sie gehören vielleicht zu einer anderen Tabelle oder wurden ersetzt.`,
  beingUpdated: (place) =>
    `${place} wird gerade aktualisiert und ist noch nicht vollständig. Versuchen Sie es in einigen Minuten erneut. Bleibt es dabei, sagen Sie dem Absender Bescheid.`,
  tagMissing: (what) =>
    `Die verborgenen Angaben zum Öffnen von ${what} fehlen. Das passiert, wenn Zellen in ein anderes Blatt kopiert werden oder die Datei exportiert wird. Verwenden Sie das Original. Oder: ${ASK}`,
  tagDamaged: (what) => `Die verborgenen Angaben zum Öffnen von ${what} wurden verändert. ${ASK}`,
  newerVersion: (what) =>
    `${what} wurde mit einer neueren Version von ColumnSeal veröffentlicht. Zum Öffnen brauchen Sie diese Version.`,
  faultyCell: (fault) => `Diese Zelle wurde ${FAULTS[fault]}.`,
  faultyCells: (fault, found, what) =>
    `${found.count === 1 ? 'Die Zelle' : 'Die Zellen'} ${some(found)} von ${what} ${wurde(found.count)} ${FAULTS[fault]}${doubt(fault)}. ${ASK}`,
  faultyRows: (fault, found, columns, place) =>
    `In ${found.count === 1 ? 'Zeile' : 'den Zeilen'} ${some(found)} von ${place} wurden die Zellen von ${names(columns)} ${FAULTS[fault]}${doubt(fault)}. ${ASK}`,
  copied: (columns, place, isOwn) =>
    `Ein Wert von ${names(columns)} in ${place} ${isOwn ? 'ist die Kopie eines anderen Ihrer Werte' : 'wurde durch die Kopie eines anderen ersetzt'}. ${ASK}`,
  rowCount: (sheet, published, now) =>
    `In ${q(sheet)} ${wurde(Math.abs(now - published))} ${rows(Math.abs(now - published))} ${now < published ? 'gelöscht' : 'hinzugefügt'}: veröffentlicht waren ${figure(published)}, jetzt sind es ${figure(now)}. ${ASK}`,
  ownRowsMissing: (count, sheet, found) =>
    `${figure(count)} Ihrer Zeilen ${wurde(count)} in ${q(sheet)} gelöscht oder überschrieben.${found.count > 0 ? ` In ${some(found)} müsste ein verschlüsselter Wert stehen.` : ''} ${ASK}`,
  headerSwapped: (what, published) =>
    `${what} enthält die Werte, die als ${q(published)} veröffentlicht wurden: Die Spalte trägt die Überschrift einer anderen. ${ASK}`,
  mixedPublishes: (sheet) =>
    `Die verschlüsselten Spalten von ${q(sheet)} stammen aus verschiedenen Fassungen, einige sind also vielleicht veraltet. ${ASK}`,
  anchorLost: (sheet) =>
    `Die Spalte, die die Zeilen von ${q(sheet)} unterscheidet, fehlt. Zwischen Zeilen verschobene Werte fallen daher nicht auf.`,
  columnsDeleted: (columns, place) =>
    `${columns.length === 1 ? 'Die verschlüsselte Spalte' : 'Die verschlüsselten Spalten'} ${names(columns)} ${wurde(columns.length)} aus ${place} gelöscht. ${ASK}`,
  sheetDeleted: (sheet, title) => `Das Blatt ${q(sheet)} wurde aus ${q(title)} gelöscht. ${ASK}`,
  plainChanged: (columns, sheet) =>
    `${names(columns)} in ${q(sheet)} ${wurde(columns.length)} nach der Veröffentlichung sortiert oder bearbeitet. Ihre Werte stehen dort vielleicht neben den falschen Einträgen. ${ASK}`,
};

export const refusals: Catalogue['refusals'] = {
  mistyped: (count) =>
    `${count === 1 ? 'Ein Schlüssel ist' : `${figure(count)} Schlüssel sind`} vertippt oder unvollständig. Kopieren Sie den ganzen Text noch einmal.`,
  nothingOpened: 'Nichts ließ sich öffnen. Die Meldung zu jeder Spalte nennt den Grund.',
  keyNotForClone: (count, title) =>
    `${count === 1 ? 'Dieser Schlüssel passt' : 'Diese Schlüssel passen'} nicht zu ${q(title)}. Es ist eine andere Tabelle, oder der Absender hat neue Schlüssel erstellt.`,
  keyNotForFile: (count, title) =>
    `${count === 1 ? 'Dieser Schlüssel öffnet' : 'Diese Schlüssel öffnen'} nichts in diesem Download von ${q(title)}.`,
  fileMayBeOld: (at) =>
    `Diese Datei wurde am ${timeOf(at)} veröffentlicht. Ist Ihre Nachricht neuer, laden Sie die Tabelle noch einmal herunter. Bitten Sie sonst den Absender um eine neue Nachricht.`,
  wrongPassword: (title) =>
    `Dieses Passwort öffnet nichts in ${q(title)}. Prüfen Sie die Schreibweise, auch Groß- und Kleinbuchstaben.`,
  isAddress:
    'Das ist eine Adresse, sie öffnet nichts. Fügen Sie den privaten Schlüssel ein, der dazu gehört.',
  noKey:
    'Dieser Text enthält keinen Schlüssel. Ein Schlüssel beginnt mit „cskey1“. Fügen Sie ein Passwort ohne weiteren Text ein.',
  noteHasNoKey:
    'Diese Nachricht enthält keinen Schlüssel. Geben Sie auch Ihr Passwort oder Ihren eigenen Schlüssel an. In einer Schlüsseldatei beginnt die Zeile mit dem Passwort mit „Passwort:“.',
  notUtf8:
    'Diese Schlüsseldatei ist kein UTF-8-Text. Vielleicht wurde sie als UTF-16 („Unicode“) gespeichert. Speichern Sie sie als UTF-8, oder öffnen Sie sie und kopieren Sie den Schlüssel.',
  idleKeys: (count) => `${counted(count, 'Schlüssel hat', 'Schlüssel haben')} hier nichts geöffnet.`,
  textTooLong: (count, limit) =>
    `Der eingefügte Text hat ${overLimit(count, 'Zeichen', limit)} Fügen Sie nur den Teil mit den Schlüsseln ein.`,
  tooManyKeys: (count, limit) =>
    `Der eingefügte Text hat ${overLimit(count, 'Schlüssel', limit)} Fügen Sie weniger auf einmal ein.`,
  newerFile: (title) =>
    `${q(title)} wurde mit einer neueren Version von ColumnSeal veröffentlicht. Bitten Sie den Absender um die neuere Leseseite.`,
  aboutDamaged: (sheet, title) =>
    `Das Blatt ${q(sheet)} in ${q(title)} wurde verändert, daher lässt sich nichts öffnen. Laden Sie die Tabelle noch einmal herunter. Hilft das nicht: ${ASK}`,
  notPortable: (title, sheet, isOutOfDate) =>
    `${q(title)} lässt sich nicht als Download öffnen, weil das Blatt ${q(sheet)} ${isOutOfDate ? 'veraltet ist' : 'fehlt'}. Öffnen Sie die Tabelle mit dem Add-on, oder bitten Sie den Absender, sie mit der Option „Let people read it without the add-on“ zu veröffentlichen.`,
  fileKinds: {
    xls: 'Das ist eine alte .xls-Datei oder eine Datei mit eigenem Passwort.',
    webPage:
      'Diese Datei ist eine Webseite. Der Download ist vielleicht an einer Anmeldeseite stehen geblieben.',
    csv: 'Das sieht nach einer CSV-Datei aus. Sie enthält nur ein Blatt, und ihr fehlen die Angaben zum Öffnen der Spalten.',
    other: 'Diese Datei ist keine .xlsx-Datei.',
  },
  downloadAsXlsx:
    'Wählen Sie in Google Tabellen Datei > Herunterladen > Microsoft Excel (.xlsx), und verwenden Sie diese Datei.',
  emptyFile: 'Diese Datei ist leer. Laden Sie sie noch einmal herunter.',
  cutOff:
    'Diese Datei ist unvollständig oder beschädigt. Laden Sie sie noch einmal herunter, und warten Sie bis zum Ende.',
  unreadableFile: 'Das ließ sich nicht lesen. Wählen Sie eine fertig heruntergeladene Datei.',
  browserFailed:
    'Dieser Browser konnte die Datei nicht lesen. Verwenden Sie einen aktuellen Chrome, Edge, Firefox oder Safari, bei einer großen Datei am Computer.',
  overPacked: (ratio) =>
    `Diese Datei wäre entpackt mehr als ${ratio}-mal so groß. Das ist bei keiner echten Tabelle so, daher wurde sie nicht geöffnet. Laden Sie sie über den Link des Absenders neu herunter.`,
  fileTooLarge: (megabytes, limit) => `Diese Datei hat ${overLimit(megabytes, 'MB', limit)} ${USE_ADDON}`,
  unpacksTooLarge: (megabytes, limit) =>
    `Diese Datei hat entpackt ${overLimit(megabytes, 'MB', limit)} ${USE_ADDON}`,
  sheetTooLarge: (sheet, count, limit) =>
    `Das Blatt ${q(sheet)} umfasst ${overLimit(count, 'Zellen', limit)} Laden Sie die Tabelle noch einmal herunter.`,
  textTooLongToSave: (cell, sheet, count, limit) =>
    `Zu viel für eine .xlsx-Datei: ${cell} von ${q(sheet)} hat ${overLimit(count, 'Zeichen', limit)} ${AS_CSV}`,
  tooManyRowsToSave: (sheet, count, limit) =>
    `Zu viel für eine .xlsx-Datei: ${q(sheet)} hat ${overLimit(count, 'Zeilen', limit)} ${AS_CSV}`,
  tooManyColumnsToSave: (sheet, count, limit) =>
    `Zu viel für eine .xlsx-Datei: ${q(sheet)} hat ${overLimit(count, 'Spalten', limit)} ${AS_CSV}`,
};

export const labels: Catalogue['labels'] = {
  language: 'de',
  figure,
  timeOf,

  pageName: 'ColumnSeal-Leseseite',
  startTitle: 'Ihre verschlüsselten Daten lesen',
  promise:
    'Ihr Schlüssel und die Datei bleiben auf diesem Gerät. Diese Seite sendet nichts und speichert nichts.',
  done: 'erledigt',
  back: 'Zurück',
  backToTable: 'Zurück zur Tabelle',
  keyKept: 'Ihr Schlüssel bleibt erhalten, bis Sie „Sperren“ wählen.',
  pasteStep: 'Nachricht einfügen',
  noteBox: 'Ihre Nachricht, Ihr Schlüssel oder Passwort',
  notePlaceholder: 'Die ganze Nachricht, die Sie erhalten haben, oder nur Schlüssel oder Passwort',
  passwordBox: 'Ihr Passwort oder Ihr eigener Schlüssel',
  noteLacksKey: 'Diese Nachricht enthält keinen Schlüssel, daher wird eines von beiden gebraucht.',
  foundKeys: (count) => `${figure(count)} Schlüssel gefunden.`,
  useKeyFile: 'Schlüsseldatei verwenden',
  removeKeyFile: 'Datei entfernen',
  unlock: 'Entsperren',
  checking: 'Wird geprüft…',
  downloadStep: 'Tabelle herunterladen',
  downloadLink: 'Als .xlsx herunterladen',
  downloadAgain: 'Noch einmal herunterladen',
  ifThatFails: 'Falls das nicht klappt',
  signIn:
    'Melden Sie sich bei dem Google-Konto an, für das die Tabelle freigegeben ist, und öffnen Sie den Link in Ihrer Nachricht.',
  downloadByHand:
    'Wählen Sie in Google Tabellen Datei › Herunterladen › Microsoft Excel (.xlsx). In der Handy-App: Freigeben und exportieren › Speichern als › Excel.',
  openStep: 'Heruntergeladene Datei öffnen',
  chooseFile: 'Datei wählen',
  chooseAnother: 'Andere Datei wählen',
  dropHere: 'oder hier ablegen',
  readingFile: (name) => `${name} wird gelesen…`,
  cancel: 'Abbrechen',
  fileReady: (name) => `${name} ist bereit.`,
  encryptedInIt: (columns) => `Darin verschlüsselt: ${names(columns)}.`,
  link: {
    promise:
      'Ihr Schlüssel bleibt auf diesem Gerät. Diese Seite holt nur die Tabelle von Google und speichert nichts.',
    opening: 'Wird geöffnet…',
    waiting: (seconds) => `Google ist ausgelastet. Neuer Versuch in ${seconds} s…`,
    askTitle: 'Passwort oder Schlüssel eingeben',
    box: 'Passwort oder Schlüssel',
    show: 'Eingabe anzeigen',
    lockedTitle: 'Gesperrt',
    locked:
      'Diese Seite hat Ihren Schlüssel vergessen. Tippen Sie zum Weiterlesen auf den Link in Ihrer Nachricht, oder geben Sie den Schlüssel hier ein.',
    tryAgain: 'Erneut versuchen',
    byFile: 'Stattdessen herunterladen',
    fileTitle: 'Noch zwei Schritte',
    notShared:
      'Google lässt diese Tabelle nicht per Link öffnen. Sie ist nur für bestimmte Personen freigegeben, oder das Herunterladen ist abgeschaltet.',
    cannotFetch: 'Diese Seite öffnet die heruntergeladene Tabelle.',
    downloadsOff:
      'Bietet Google kein Herunterladen an, hat der Absender es abgeschaltet. Bitten Sie ihn, es zu erlauben, oder verwenden Sie das Add-on.',
    otherRows: 'Öffentliche Angaben aus den Zeilen anderer Personen anzeigen',
    otherTitle: 'Das lässt sich nicht öffnen',
    replaced: {
      title: 'Dieser Link gilt nicht mehr',
      text: 'Sein Schlüssel wurde ersetzt, oder der Zugriff wurde entzogen. Suchen Sie nach einer neueren Nachricht, oder bitten Sie den Absender um einen neuen Link.',
    },
    cut: {
      title: 'Dieser Link ist unvollständig',
      text: 'Ein Teil des Schlüssels fehlt oder wurde verändert. Kopieren Sie die ganze Nachricht, und fügen Sie sie hier ein.',
    },
    gone: {
      title: 'Die Tabelle wurde nicht gefunden',
      text: 'Sie wurde gelöscht, oder der Link ist unvollständig. Bitten Sie den Absender um einen neuen Link.',
    },
    offline: {
      title: 'Keine Verbindung',
      text: 'Google ist nicht erreichbar. Prüfen Sie Ihre Verbindung, und versuchen Sie es erneut.',
    },
    busy: {
      title: 'Google ist ausgelastet',
      text: 'Zu viele Personen lesen gleichzeitig, oder Google hat eine Störung. Versuchen Sie es in einigen Minuten erneut.',
    },
    updating: {
      title: 'Die Tabelle wird aktualisiert',
      text: 'Die neuen Werte sind noch nicht vollständig. Versuchen Sie es in einigen Minuten erneut. Bleibt es dabei, sagen Sie dem Absender Bescheid.',
    },
    pageKey: {
      title: 'Diese Seite ist falsch eingerichtet',
      text: 'Google hat den API-Schlüssel der Seite abgelehnt. Sagen Sie dem Absender Bescheid. Bis dahin können Sie die Tabelle herunterladen und hier öffnen.',
    },
  },
  ownKey: {
    make: 'Eigenen Schlüssel erstellen',
    title: 'Mein eigener Schlüssel',
    introduction:
      'Mit einem eigenen Schlüssel muss nichts Geheimes verschickt werden. Der Absender braucht nur die Adresse des Schlüssels, einen Code, den Sie bedenkenlos weitergeben können.',
    save: '1. Privaten Schlüssel speichern',
    shownOnce: 'Er wird nur dieses eine Mal angezeigt. Geben Sie ihn nie weiter.',
    copyKey: 'Schlüssel kopieren',
    saved: 'Ich habe ihn gespeichert',
    send: '2. Adresse an den Absender schicken',
    copyAddress: 'Adresse kopieren',
    appearsLater: 'Sie erscheint, sobald Ihr Schlüssel gespeichert ist.',
    fileName: 'Mein ColumnSeal-Schlüssel.txt',
    file: (key, address) =>
      `Ihr privater Schlüssel. Geben Sie ihn nie weiter:\n${key}\n\nIhre Adresse. Schicken Sie diese an den Absender einer Tabelle:\n${address}\n`,
  },

  lock: 'Sperren',
  addKey: 'Schlüssel hinzufügen',
  keyDoesNotOpen: (columns) => `Ihr Schlüssel öffnet ${names(columns)} nicht.`,
  published: (at, checkedAt) =>
    `Veröffentlicht am ${timeOf(at)}.${checkedAt ? ` Am ${timeOf(checkedAt)} noch aktuell.` : ''}`,
  overdue: (every) =>
    `Diese Daten sind vielleicht veraltet: Die ${EVERY[every]} Aktualisierung ist überfällig. Laden Sie die Tabelle neu herunter, oder sagen Sie dem Absender Bescheid.`,
  sheet: 'Blatt',
  problems: 'Probleme',
  revealing: 'Wird entschlüsselt…',
  loadAgain: 'Neu laden',
  onlyYou: 'Nur Sie sehen das. Nichts wird gespeichert.',
  asTable: 'Sortieren und filtern',
  asStatement: 'Als Übersicht anzeigen',

  row: 'Zeile',
  rowNumber: (number) => `Zeile ${number}`,
  rows,
  rowsOf: (count, total) => `${figure(count)} von ${rows(total)}`,
  revealedRows: 'Entschlüsselte Zeilen',
  rowsByKeyboard: 'Entschlüsselte Zeilen. Wählen Sie eine mit den Pfeiltasten.',
  selectedRow: 'Gewählte Zeile',
  closeRow: 'Zeile schließen',
  yourRow: 'Ihre Zeile',
  ownRows: (count) => `Ihr Schlüssel öffnet ${rows(count)}.`,
  noOwnRows: 'Keine dieser Zeilen gehört Ihnen.',
  showOthers: (count) => `${counted(count, 'weitere Zeile', 'weitere Zeilen')} anzeigen`,
  showMore: (left) => `Mehr anzeigen (noch ${figure(left)})`,
  locked: 'Gesperrt',
  withoutGroup: (column) => `Ohne ${column}`,

  search: 'Suchen',
  filter: 'Filter',
  filterColumn: (column) => `${column} filtern`,
  filterHelp: 'Geben Sie einen Teil eines Werts ein oder eine Bedingung wie =Vertrieb, >100 oder 10..20',
  filterNotUnderstood: (typed, column, example) =>
    `${q(typed)} wird für ${q(column)} nicht verstanden und filtert daher nichts. ${example ? `Schreiben Sie den Wert so, wie die Spalte ihn zeigt, etwa ${example}` : 'Geben Sie stattdessen einen Teil eines Werts ein.'}`,
  noRowForFilters: 'Keine Zeile passt zu Ihren Filtern',
  noRowForSearch: 'Keine Zeile passt zu Ihrer Suche',
  showAll: 'Alle anzeigen',
  sortBy: 'Sortieren nach',
  sortByColumn: (column) => `Nach ${column} sortieren`,
  usualOrder: 'Übliche Reihenfolge',
  ascending: 'aufsteigend',
  descending: 'absteigend',

  totals: 'Summen',
  totalNames: { Count: 'Anzahl', Sum: 'Summe', Average: 'Mittelwert' },
  totalOf: { Sum: (name) => `Summe ${name}`, Average: (name) => `Mittelwert ${name}` },
  overall: { Sum: 'Gesamt', Average: 'Mittelwert' },
  filledCells: 'Anzahl gefüllter Zellen',
  totalsPending: 'Sie erscheinen, sobald alle Zeilen da sind.',
  column: 'Spalte',
  allRows: 'Alle Zeilen',
  leftOut: 'Nicht enthalten',
  cellsLeftOut: ({ unreadable, doubtful, notNumbers }) =>
    [
      unreadable > 0 && counted(unreadable, 'unlesbare Zelle', 'unlesbare Zellen'),
      doubtful > 0 && `${cells(doubtful)} aus womöglich anderer Zeile`,
      notNumbers > 0 && `${cells(notNumbers)} ohne Zahl`,
    ]
      .filter(Boolean)
      .join(', '),
  totalsLeaveOut: (columns, left) =>
    `In den Summen von ${names(columns)} ${columns.length > 1 ? 'jeweils ' : ''}nicht enthalten: ${left}.`,

  download: 'Speichern',
  print: 'Drucken oder PDF',
  printTooEarly: 'Es sind noch nicht alle Zeilen da. Warten Sie kurz, und drucken Sie noch einmal.',
  copy: 'Kopieren',
  copyRow: 'Zeile kopieren',
  copied: 'Kopiert',
  copyBlocked: 'Kopieren ist blockiert',
  downloadCsv: 'Als CSV speichern',
  downloadXlsx: 'Als .xlsx speichern',
  makingWorkbook: 'Die Datei wird erstellt…',
};

export const notes: Catalogue['notes'] = {
  opens: (key, columns, title) => `Der Schlüssel ${q(key)} öffnet ${names(columns)} in ${q(title)}:`,
  opensRows: (columns, title, column, value) =>
    `Ihr Schlüssel öffnet ${names(columns)} in ${q(title)}, in den Zeilen mit ${column} ${q(value)}:`,
  tapLink: 'Öffnen Sie den Link am Handy oder am Computer. Sie müssen nichts installieren.',
  linkIsPrivate: 'Er enthält Ihren Schlüssel. Geben Sie ihn deshalb nicht weiter.',
  readOnComputer: 'Zum Lesen brauchen Sie einen Computer, aber keine Installation:',
  openAttached: (file) =>
    `Öffnen Sie die Leseseite ${q(file)} in Ihrem Browser. Fragen Sie mich danach, falls sie nicht angehängt ist.`,
  paste: 'Fügen Sie dort diese ganze Nachricht ein.',
  pasteWithPassword: 'Fügen Sie dort diese ganze Nachricht ein, und geben Sie Ihr Passwort an.',
  pasteWithKey: 'Fügen Sie dort diese ganze Nachricht ein, und geben Sie Ihren Schlüssel an.',
  download: 'Laden Sie die Tabelle über den Link herunter, der dann erscheint, und wählen Sie diese Datei.',
  yourKey: 'Ihr Schlüssel:',
  usePassword: 'Verwenden Sie das Passwort, das ich Ihnen gegeben habe.',
  useOwnKey: 'Verwenden Sie den Schlüssel, den Sie selbst erstellt haben.',
  useEarlierKey: 'Verwenden Sie den Schlüssel, den ich Ihnen früher geschickt habe.',
  withAddon: 'Lesen Sie die Daten mit dem Add-on ColumnSeal, in Google Tabellen am Computer:',
  orWithAddon: 'Oder lesen Sie die Daten mit dem Add-on ColumnSeal, in Google Tabellen am Computer:',
  addonFromMarketplace: 'Suchen Sie unter Erweiterungen > Add-ons > Add-ons aufrufen nach ColumnSeal.',
  addonFromOwner: 'Falls Sie es nicht haben, fragen Sie mich danach.',
  addonSteps: [
    'Öffnen Sie die Tabelle, und wählen Sie Erweiterungen > ColumnSeal > Open.',
    'Fügen Sie Ihren Schlüssel oder Ihr Passwort unter „Reveal“ ein.',
  ],
  viewersStep:
    'Wenn Sie die Tabelle nur ansehen dürfen, tun Sie das in einer eigenen, und fügen Sie auch den Link ein.',
  keyFileHeading:
    'ColumnSeal-Schlüssel. Halten Sie diese Datei geheim, und schicken Sie jeder Person nur ihren eigenen Teil.',
  passwordLabel: 'Passwort',
};
