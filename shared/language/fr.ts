// French. A model translated it from en.ts.
import { grammarOf } from './grammar.ts';
import type { Catalogue } from './words.ts';

const q = (name: string) => `«\u00a0${name}\u00a0»`;
const { figure, counted, some, names, timeOf } = grammarOf('fr', q, (count) => `${count} de plus`);
const rows = (count: number) => counted(count, 'ligne', 'lignes');
const cells = (count: number) => counted(count, 'cellule', 'cellules');
/** For cells, rows and columns, which are all feminine. */
const was = (count: number, participle: string) =>
  count === 1 ? `a été ${participle}` : `ont été ${participle.replace(/ée\b|ée$/g, 'ées')}`;
const overLimit = (needed: number, unit: string, limit: number) =>
  `${figure(needed)} ${unit}, et la limite est de ${figure(limit)}.`;

const ASK = 'Demandez à l’expéditeur de publier à nouveau.';
const USE_ADDON =
  'Lisez-le avec le module dans Google Sheets, ou demandez à l’expéditeur un tableau plus petit.';
const AS_CSV = 'Téléchargez les données en CSV.';
const FAULTS = {
  damaged: 'endommagée',
  'typed-over': 'écrasée',
  cleared: 'vidée',
  moved: 'déplacée depuis une autre ligne',
  foreign: 'collée depuis une autre colonne ou une version antérieure',
};
const doubt = (fault: string) =>
  fault === 'moved' ? ', ou l’identifiant de la ligne a changé. Ne vous y fiez pas' : '';
const EVERY = { hourly: 'horaire', daily: 'quotidienne', weekly: 'hebdomadaire', monthly: 'mensuelle' };

export const reports: Catalogue['reports'] = {
  unexpected: (detail: string) =>
    `Une erreur s’est produite. Réessayez, et signalez ceci si elle se répète : ${detail}`,
  columnIn: (column, place) => `${q(column)} dans ${place}`,
  publishedAs: (name, published) => `${name} (publiée sous le nom ${published})`,
  notAClone: (title) =>
    `${q(title)} n’a pas de colonnes chiffrées. Choisissez le tableau qui accompagnait votre clé.`,
  wrongKeys: (title) =>
    `Ces clés n’ouvrent rien dans ${q(title)}. Elles sont peut-être pour un autre tableau, ou ont été remplacées.`,
  beingUpdated: (place) =>
    `${place} est en cours de mise à jour. Réessayez dans quelques minutes. Si cela dure, prévenez l’expéditeur.`,
  tagMissing: (what) =>
    `Les données cachées qui ouvrent ${what} manquent. Cela arrive quand des cellules sont copiées dans une autre feuille ou que le fichier est exporté. Utilisez l’original, ou demandez à l’expéditeur de publier à nouveau.`,
  tagDamaged: (what) => `Les données cachées qui ouvrent ${what} ont été modifiées. ${ASK}`,
  newerVersion: (what) =>
    `La colonne ${what} a été publiée par une version plus récente de ColumnSeal. Il faut cette version pour l’ouvrir.`,
  faultyCell: (fault) => `Cette cellule ${was(1, FAULTS[fault])}.`,
  faultyCells: (fault, found, what) =>
    `${found.count === 1 ? 'La cellule' : 'Les cellules'} ${some(found)} de ${what} ${was(found.count, FAULTS[fault])}${doubt(fault)}. ${ASK}`,
  faultyRows: (fault, found, columns, place) =>
    `${found.count === 1 ? 'À la ligne' : 'Aux lignes'} ${some(found)} de ${place}, les cellules de ${names(columns)} ${was(2, FAULTS[fault])}${doubt(fault)}. ${ASK}`,
  copied: (columns, place, isOwn) =>
    `Une valeur de ${names(columns)} dans ${place} ${isOwn ? 'est la copie d’une autre de vos valeurs' : 'a été remplacée par la copie d’une autre'}. ${ASK}`,
  rowCount: (sheet, published, now) =>
    `Dans ${q(sheet)}, ${rows(Math.abs(now - published))} ${was(Math.abs(now - published), now < published ? 'supprimée' : 'ajoutée')}\u00a0: il y en avait ${figure(published)} à la publication, et il y en a ${figure(now)}. ${ASK}`,
  ownRowsMissing: (count, sheet, found) =>
    `Dans ${q(sheet)}, ${figure(count)} de vos lignes ${was(count, 'supprimée ou écrasée')}.${found.count > 0 ? ` Une valeur chiffrée devrait se trouver en ${some(found)}.` : ''} ${ASK}`,
  headerSwapped: (what, published) =>
    `${what} contient les valeurs publiées sous le nom ${q(published)}\u00a0: cette colonne a reçu l’en-tête d’une autre. ${ASK}`,
  mixedPublishes: (sheet) =>
    `Les colonnes chiffrées de ${q(sheet)} viennent de publications différentes, et certaines sont peut-être périmées. ${ASK}`,
  anchorLost: (sheet) =>
    `La colonne qui distingue les lignes de ${q(sheet)} a disparu. Des valeurs déplacées d’une ligne à l’autre passeraient donc inaperçues.`,
  columnsDeleted: (columns, place) =>
    `${columns.length === 1 ? 'La colonne chiffrée' : 'Les colonnes chiffrées'} ${names(columns)} ${was(columns.length, 'supprimée')} de ${place}. ${ASK}`,
  sheetDeleted: (sheet, title) => `La feuille ${q(sheet)} a été supprimée de ${q(title)}. ${ASK}`,
  plainChanged: (columns, sheet) =>
    `Dans ${q(sheet)}, ${names(columns)} ${was(columns.length, 'triée ou modifiée')} après la publication. Vos valeurs y sont peut-être à côté des mauvaises entrées. ${ASK}`,
};

export const refusals: Catalogue['refusals'] = {
  mistyped: (count) =>
    `${count === 1 ? 'Une clé est mal saisie ou incomplète' : `${figure(count)} clés sont mal saisies ou incomplètes`}. Copiez à nouveau le texte en entier.`,
  nothingOpened: 'Rien ne s’est ouvert. Le message de chaque colonne en donne la raison.',
  keyNotForClone: (count, title) =>
    `${count === 1 ? 'Cette clé n’ouvre' : 'Ces clés n’ouvrent'} pas ${q(title)}. Il s’agit d’un autre tableau, ou l’expéditeur a créé de nouvelles clés.`,
  keyNotForFile: (count, title) =>
    `${count === 1 ? 'Cette clé n’ouvre' : 'Ces clés n’ouvrent'} rien dans ce téléchargement de ${q(title)}.`,
  fileMayBeOld: (at) =>
    `Ce fichier a été publié le ${timeOf(at)}. Si votre message est plus récent, téléchargez à nouveau le tableau. Sinon, demandez un nouveau message à l’expéditeur.`,
  wrongPassword: (title) =>
    `Ce mot de passe n’ouvre rien dans ${q(title)}. Vérifiez l’orthographe et les majuscules.`,
  isAddress: 'Ceci est une adresse, qui n’ouvre rien. Collez la clé privée qui lui correspond.',
  noKey: `Ce texte ne contient pas de clé. Une clé commence par ${q('cskey1')}. Collez un mot de passe sans autre texte.`,
  noteHasNoKey: `Ce message ne contient pas de clé. Donnez aussi votre mot de passe ou votre propre clé. Dans un fichier de clé, la ligne du mot de passe commence par ${q('Mot de passe :')}.`,
  notUtf8: `Ce fichier de clé n’est pas du texte UTF-8. Il a peut-être été enregistré en UTF-16 (${q('Unicode')}). Enregistrez-le en UTF-8, ou ouvrez-le et copiez la clé.`,
  idleKeys: (count) => `${counted(count, 'clé n’a', 'clés n’ont')} rien ouvert ici.`,
  textTooLong: (count, limit) =>
    `Le texte collé compte ${overLimit(count, 'caractères', limit)} Ne collez que la partie qui contient les clés.`,
  tooManyKeys: (count, limit) =>
    `Le texte collé compte ${overLimit(count, 'clés', limit)} Collez-en moins à la fois.`,
  newerFile: (title) =>
    `${q(title)} a été publié par une version plus récente de ColumnSeal. Demandez la nouvelle page de lecture à l’expéditeur.`,
  aboutDamaged: (sheet, title) =>
    `La feuille ${q(sheet)} de ${q(title)} a été modifiée, et rien ne peut s’ouvrir. Téléchargez à nouveau le tableau. Si cela ne suffit pas, demandez à l’expéditeur de publier à nouveau.`,
  notPortable: (title, sheet, isOutOfDate) =>
    `${q(title)} ne peut pas s’ouvrir depuis un téléchargement, car sa feuille ${q(sheet)} ${isOutOfDate ? 'est périmée' : 'manque'}. Ouvrez le tableau avec le module, ou demandez à l’expéditeur de le publier avec l’option ${q('Let people read it without the add-on')}.`,
  fileKinds: {
    xls: 'Ceci est un ancien classeur .xls, ou un classeur qui a son propre mot de passe.',
    webPage: 'Ce fichier est une page web. Le téléchargement s’est peut-être arrêté à une page de connexion.',
    csv: 'Ceci ressemble à un fichier CSV, qui ne contient qu’une feuille et rien pour ouvrir les colonnes.',
    other: 'Ce fichier n’est pas un classeur .xlsx.',
  },
  downloadAsXlsx:
    'Dans Google Sheets, choisissez Fichier > Télécharger > Microsoft Excel (.xlsx), et utilisez ce fichier.',
  emptyFile: 'Ce fichier est vide. Téléchargez-le à nouveau.',
  cutOff: 'Ce fichier est incomplet ou endommagé. Téléchargez-le à nouveau, et attendez la fin.',
  unreadableFile: 'Lecture impossible. Choisissez un fichier dont le téléchargement est terminé.',
  browserFailed:
    'Ce navigateur n’a pas pu lire le fichier. Essayez une version récente de Chrome, Edge, Firefox ou Safari, sur un ordinateur si le fichier est gros.',
  overPacked: (ratio) =>
    `Décompressé, ce fichier ferait plus de ${ratio} fois sa taille, ce qui n’arrive à aucun vrai tableau. Il n’a donc pas été ouvert. Téléchargez-le à nouveau par le lien de l’expéditeur.`,
  fileTooLarge: (megabytes, limit) => `Ce fichier fait ${overLimit(megabytes, 'Mo', limit)} ${USE_ADDON}`,
  unpacksTooLarge: (megabytes, limit) =>
    `Décompressé, ce fichier fait ${overLimit(megabytes, 'Mo', limit)} ${USE_ADDON}`,
  sheetTooLarge: (sheet, count, limit) =>
    `La feuille ${q(sheet)} couvre ${overLimit(count, 'cellules', limit)} Téléchargez à nouveau le tableau.`,
  textTooLongToSave: (cell, sheet, count, limit) =>
    `Pour un classeur, ${cell} de ${q(sheet)} compte ${overLimit(count, 'caractères', limit)} ${AS_CSV}`,
  tooManyRowsToSave: (sheet, count, limit) =>
    `Pour un classeur, ${q(sheet)} compte ${overLimit(count, 'lignes', limit)} ${AS_CSV}`,
  tooManyColumnsToSave: (sheet, count, limit) =>
    `Pour un classeur, ${q(sheet)} compte ${overLimit(count, 'colonnes', limit)} ${AS_CSV}`,
};

export const labels: Catalogue['labels'] = {
  language: 'fr',
  figure,
  timeOf,

  pageName: 'Page de lecture ColumnSeal',
  startTitle: 'Lisez vos données chiffrées',
  promise: 'Votre clé et le fichier restent sur cet appareil. Cette page n’envoie rien et n’enregistre rien.',
  done: 'fait',
  back: 'Retour',
  backToTable: 'Retour au tableau',
  keyKept: `Votre clé est gardée jusqu’à ce que vous choisissiez ${q('Verrouiller')}.`,
  pasteStep: 'Collez votre message',
  noteBox: 'Votre message, clé ou mot de passe',
  notePlaceholder: 'Tout le message reçu, ou seulement votre clé ou votre mot de passe',
  passwordBox: 'Votre mot de passe, ou votre propre clé',
  noteLacksKey: 'Ce message ne contient pas de clé, il faut donc l’un des deux.',
  foundKeys: (count) => `${counted(count, 'clé trouvée', 'clés trouvées')}.`,
  useKeyFile: 'Utiliser un fichier de clé',
  removeKeyFile: 'Retirer le fichier',
  unlock: 'Déverrouiller',
  checking: 'Vérification…',
  downloadStep: 'Téléchargez le tableau',
  downloadLink: 'Télécharger en .xlsx',
  downloadAgain: 'Télécharger à nouveau',
  ifThatFails: 'Si cela ne marche pas',
  signIn:
    'Connectez-vous au compte Google avec lequel il a été partagé, puis ouvrez le lien de votre message.',
  downloadByHand:
    'Dans Google Sheets, choisissez Fichier › Télécharger › Microsoft Excel (.xlsx). Dans l’application mobile, choisissez Partager et exporter › Enregistrer sous › Excel.',
  openStep: 'Ouvrez le fichier téléchargé',
  chooseFile: 'Choisir le fichier',
  chooseAnother: 'Choisir un autre fichier',
  dropHere: 'ou déposez-le ici',
  readingFile: (name) => `Lecture de ${name}…`,
  cancel: 'Annuler',
  fileReady: (name) => `${name} est prêt.`,
  encryptedInIt: (columns) => `Colonnes chiffrées\u00a0: ${names(columns)}.`,
  link: {
    promise:
      'Votre clé reste sur cet appareil. Cette page ne fait que charger le tableau depuis Google, et n’enregistre rien.',
    opening: 'Ouverture…',
    waiting: (seconds) => `Google est occupé. Nouvel essai dans ${seconds} s…`,
    askTitle: 'Saisissez votre mot de passe ou votre clé',
    box: 'Mot de passe ou clé',
    show: 'Afficher ma saisie',
    lockedTitle: 'Verrouillé',
    locked:
      'Cette page a oublié votre clé. Pour relire, touchez le lien de votre message, ou saisissez la clé ici.',
    tryAgain: 'Réessayer',
    byFile: 'Le télécharger plutôt',
    fileTitle: 'Encore deux étapes',
    notShared:
      'Google ne permet pas d’ouvrir ce tableau par un lien. Il n’est partagé qu’avec certaines personnes, ou son téléchargement est désactivé.',
    cannotFetch: 'Cette page ouvre le tableau une fois téléchargé.',
    downloadsOff:
      'Si Google ne propose pas de téléchargement, l’expéditeur l’a désactivé. Demandez-lui de l’autoriser, ou utilisez le module.',
    otherRows: 'Afficher la partie publique des lignes des autres personnes',
    otherTitle: 'Ouverture impossible',
    replaced: {
      title: 'Ce lien ne fonctionne plus',
      text: 'Sa clé a été remplacée, ou son accès a été retiré. Cherchez un message plus récent, ou demandez un nouveau lien à l’expéditeur.',
    },
    cut: {
      title: 'Ce lien est incomplet',
      text: 'Une partie de sa clé manque ou a été modifiée. Copiez tout le message reçu, et collez-le ici.',
    },
    gone: {
      title: 'Le tableau est introuvable',
      text: 'Il a été supprimé, ou le lien est incomplet. Demandez un nouveau lien à l’expéditeur.',
    },
    offline: {
      title: 'Pas de connexion',
      text: 'Google est injoignable. Vérifiez votre connexion, et réessayez.',
    },
    busy: {
      title: 'Google est occupé',
      text: 'Trop de personnes lisent en même temps, ou Google a une panne. Réessayez dans quelques minutes.',
    },
    updating: {
      title: 'Le tableau est en cours de mise à jour',
      text: 'Les nouvelles valeurs ne sont pas encore complètes. Réessayez dans quelques minutes. Si cela dure, prévenez l’expéditeur.',
    },
    pageKey: {
      title: 'Cette page est mal configurée',
      text: 'Google a refusé la clé d’API de la page. Prévenez l’expéditeur. En attendant, vous pouvez télécharger le tableau et l’ouvrir ici.',
    },
  },
  ownKey: {
    make: 'Créer ma propre clé',
    title: 'Ma propre clé',
    introduction:
      'Avec votre propre clé, rien de secret n’est à envoyer. L’expéditeur n’a besoin que de l’adresse de la clé, un code que vous pouvez partager sans risque.',
    save: '1. Enregistrez votre clé privée',
    shownOnce: 'Elle n’est affichée qu’une fois. Ne l’envoyez jamais à personne.',
    copyKey: 'Copier la clé',
    saved: 'Je l’ai enregistrée',
    send: '2. Envoyez votre adresse à l’expéditeur',
    copyAddress: 'Copier l’adresse',
    appearsLater: 'Elle apparaît une fois votre clé enregistrée.',
    fileName: 'Ma clé ColumnSeal.txt',
    file: (key, address) =>
      `Votre clé privée. Ne l’envoyez jamais à personne :\n${key}\n\nVotre adresse. Envoyez-la à l’expéditeur d’un tableau :\n${address}\n`,
  },

  lock: 'Verrouiller',
  addKey: 'Ajouter une clé',
  keyDoesNotOpen: (columns) => `Votre clé n’ouvre pas ${names(columns)}.`,
  published: (at, checkedAt) =>
    `Publié le ${timeOf(at)}.${checkedAt ? ` Encore à jour le ${timeOf(checkedAt)}.` : ''}`,
  overdue: (every) =>
    `Ces données sont peut-être périmées\u00a0: leur actualisation ${EVERY[every]} est en retard. Téléchargez à nouveau le tableau, ou prévenez l’expéditeur.`,
  sheet: 'Feuille',
  problems: 'Problèmes',
  revealing: 'Déchiffrement…',
  loadAgain: 'Recharger',
  onlyYou: 'Personne d’autre ne voit ceci. Rien n’est enregistré.',
  asTable: 'Trier et filtrer',
  asStatement: 'Afficher le relevé',

  row: 'Ligne',
  rowNumber: (number) => `Ligne ${number}`,
  rows,
  rowsOf: (count, total) => `${rows(count)} sur ${figure(total)}`,
  revealedRows: 'Lignes déchiffrées',
  rowsByKeyboard: 'Lignes déchiffrées. Choisissez-en une avec les flèches.',
  selectedRow: 'Ligne choisie',
  closeRow: 'Fermer la ligne',
  yourRow: 'Votre ligne',
  ownRows: (count) => `Votre clé ouvre ${rows(count)}.`,
  noOwnRows: 'Aucune de ces lignes n’est à vous.',
  showOthers: (count) => `Afficher ${counted(count, 'autre ligne', 'autres lignes')}`,
  showMore: (left) => `Afficher la suite (encore ${figure(left)})`,
  locked: 'Verrouillé',
  withoutGroup: (column) => `Sans ${column}`,

  search: 'Rechercher',
  filter: 'Filtrer',
  filterColumn: (column) => `Filtrer ${column}`,
  filterHelp: 'Saisissez une partie d’une valeur, ou un test comme =Ventes, >100 ou 10..20',
  filterNotUnderstood: (typed, column, example) =>
    `${q(typed)} n’est pas compris pour ${q(column)}, et ne filtre donc rien. ${example ? `Écrivez la valeur comme la colonne l’affiche, par exemple ${example}` : 'Saisissez plutôt une partie d’une valeur.'}`,
  noRowForFilters: 'Aucune ligne ne correspond à vos filtres',
  noRowForSearch: 'Aucune ligne ne correspond à votre recherche',
  showAll: 'Tout afficher',
  sortBy: 'Trier par',
  sortByColumn: (column) => `Trier par ${column}`,
  usualOrder: 'L’ordre habituel',
  ascending: 'croissant',
  descending: 'décroissant',

  totals: 'Totaux',
  totalNames: { Count: 'Nombre', Sum: 'Somme', Average: 'Moyenne' },
  totalOf: { Sum: (name) => `Total ${name}`, Average: (name) => `Moyenne ${name}` },
  overall: { Sum: 'Total', Average: 'Moyenne' },
  filledCells: 'Nombre de cellules remplies',
  totalsPending: 'Ils apparaissent quand toutes les lignes sont là.',
  column: 'Colonne',
  allRows: 'Toutes les lignes',
  leftOut: 'Non compté',
  cellsLeftOut: ({ unreadable, doubtful, notNumbers }) =>
    [
      unreadable > 0 && counted(unreadable, 'cellule illisible', 'cellules illisibles'),
      doubtful > 0 && `${cells(doubtful)} venant peut-être d’une autre ligne`,
      notNumbers > 0 && `${cells(notNumbers)} sans nombre`,
    ]
      .filter(Boolean)
      .join(', '),
  totalsLeaveOut: (columns, left) =>
    `Les totaux de ${names(columns)} excluent ${columns.length > 1 ? 'chacun ' : ''}${left}.`,

  download: 'Télécharger',
  print: 'Imprimer ou PDF',
  printTooEarly: 'Toutes les lignes ne sont pas encore là. Attendez un instant, puis imprimez à nouveau.',
  copy: 'Copier',
  copyRow: 'Copier la ligne',
  copied: 'Copié',
  copyBlocked: 'La copie est bloquée',
  downloadCsv: 'Fichier CSV',
  downloadXlsx: 'Fichier .xlsx',
  makingWorkbook: 'Création du classeur…',
};

export const notes: Catalogue['notes'] = {
  opens: (key, columns, title) => `La clé ${q(key)} ouvre ${names(columns)} dans ${q(title)} :`,
  opensRows: (columns, title, column, value) =>
    `Votre clé ouvre ${names(columns)} dans ${q(title)}, pour les lignes où ${column} est ${q(value)} :`,
  tapLink: 'Ouvrez le lien sur un téléphone ou un ordinateur. Il n’y a rien à installer.',
  linkIsPrivate: 'Il contient votre clé : ne le transmettez pas.',
  readOnComputer: 'Pour le lire, il faut un ordinateur, sans rien installer :',
  openAttached: (file) =>
    `Ouvrez la page de lecture, ${q(file)}, dans votre navigateur. Demandez-la-moi si elle n’est pas jointe.`,
  paste: 'Collez-y tout ce message.',
  pasteWithPassword: 'Collez-y tout ce message, et ajoutez votre mot de passe.',
  pasteWithKey: 'Collez-y tout ce message, et ajoutez votre clé.',
  download: 'Téléchargez le tableau avec le lien qui apparaît, puis choisissez ce fichier.',
  yourKey: 'Votre clé :',
  usePassword: 'Utilisez le mot de passe que je vous ai donné.',
  useOwnKey: 'Utilisez la clé que vous avez créée vous-même.',
  useEarlierKey: 'Utilisez la clé que je vous ai déjà envoyée.',
  withAddon: 'Lisez-le avec le module ColumnSeal, dans Google Sheets sur ordinateur :',
  orWithAddon: 'Ou lisez-le avec le module ColumnSeal, dans Google Sheets sur ordinateur :',
  addonFromMarketplace:
    'Cherchez ColumnSeal sous Extensions > Modules complémentaires > Télécharger des modules complémentaires.',
  addonFromOwner: 'Si vous ne l’avez pas, demandez-le-moi.',
  addonSteps: [
    'Ouvrez le tableau, et choisissez Extensions > ColumnSeal > Open.',
    `Collez votre clé ou votre mot de passe sous ${q('Reveal')}.`,
  ],
  viewersStep:
    'Si vous ne pouvez que consulter le tableau, faites-le dans un des vôtres, et collez aussi le lien.',
  keyFileHeading:
    'Clés ColumnSeal. Gardez ce fichier pour vous, et n’envoyez à chaque personne que sa partie.',
  passwordLabel: 'Mot de passe',
};
