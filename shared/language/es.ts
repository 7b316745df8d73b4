// Spanish. A model translated it from en.ts.
import { grammarOf } from './grammar.ts';
import type { Catalogue } from './words.ts';

const q = (name: string) => `«${name}»`;
const { figure, counted, some, names, timeOf } = grammarOf('es', q, (count) => `${count} más`);
const rows = (count: number) => counted(count, 'fila', 'filas');
const cells = (count: number) => counted(count, 'celda', 'celdas');
const has = (count: number) => (count === 1 ? 'se ha' : 'se han');
const overLimit = (needed: number, unit: string, limit: number) =>
  `${figure(needed)} ${unit}, y el límite es ${figure(limit)}.`;

const ASK = 'Pida al remitente que vuelva a publicar.';
const USE_ADDON =
  'Léalo con el complemento en Hojas de cálculo de Google, o pida al remitente una tabla más pequeña.';
const AS_CSV = 'Descargue los datos como CSV.';
const FAULTS = {
  damaged: 'dañado',
  'typed-over': 'sobrescrito',
  cleared: 'vaciado',
  moved: 'movido desde otra fila',
  foreign: 'pegado desde otra columna o una versión anterior',
};
const doubt = (fault: string) =>
  fault === 'moved' ? ', o ha cambiado el identificador de la fila. No se fíe de su contenido' : '';
const EVERY = { hourly: 'de cada hora', daily: 'diaria', weekly: 'semanal', monthly: 'mensual' };

export const reports: Catalogue['reports'] = {
  unexpected: (detail: string) =>
    `Algo ha fallado. Inténtelo de nuevo y, si vuelve a ocurrir, comunique esto: ${detail}`,
  columnIn: (column, place) => `${q(column)} en ${place}`,
  publishedAs: (name, published) => `${name} (publicada como ${published})`,
  notAClone: (title) => `${q(title)} no tiene columnas cifradas. Elija la tabla que venía con su clave.`,
  wrongKeys: (title) =>
    `Estas claves no abren nada en ${q(title)}. Quizá sean de otra tabla, o se hayan sustituido.`,
  beingUpdated: (place) =>
    `${place} se está actualizando y aún no está completa. Inténtelo de nuevo en unos minutos. Si sigue así, avise al remitente.`,
  tagMissing: (what) =>
    `Faltan los datos ocultos que abren ${what}. Ocurre al copiar celdas a otra hoja o al exportar el archivo. Use el original, o pida al remitente que vuelva a publicar.`,
  tagDamaged: (what) => `Se han modificado los datos ocultos que abren ${what}. ${ASK}`,
  newerVersion: (what) =>
    `${what} se publicó con una versión más reciente de ColumnSeal. Hace falta esa versión para abrirla.`,
  faultyCell: (fault) => `Esta celda se ha ${FAULTS[fault]}.`,
  faultyCells: (fault, found, what) =>
    `${found.count === 1 ? 'La celda' : 'Las celdas'} ${some(found)} de ${what} ${has(found.count)} ${FAULTS[fault]}${doubt(fault)}. ${ASK}`,
  faultyRows: (fault, found, columns, place) =>
    `En ${found.count === 1 ? 'la fila' : 'las filas'} ${some(found)} de ${place}, las celdas de ${names(columns)} se han ${FAULTS[fault]}${doubt(fault)}. ${ASK}`,
  copied: (columns, place, isOwn) =>
    `Un valor de ${names(columns)} en ${place} ${isOwn ? 'es copia de otro de los suyos' : 'se ha sustituido por la copia de otro'}. ${ASK}`,
  rowCount: (sheet, published, now) =>
    `En ${q(sheet)} ${has(Math.abs(now - published))} ${now < published ? 'eliminado' : 'añadido'} ${rows(Math.abs(now - published))}: se publicó con ${figure(published)} y ahora tiene ${figure(now)}. ${ASK}`,
  ownRowsMissing: (count, sheet, found) =>
    `En ${q(sheet)} ${has(count)} eliminado o sobrescrito ${figure(count)} de sus filas.${found.count > 0 ? ` En ${some(found)} debería haber un valor cifrado.` : ''} ${ASK}`,
  headerSwapped: (what, published) =>
    `${what} contiene los valores publicados como ${q(published)}: lleva el encabezado de otra columna. ${ASK}`,
  mixedPublishes: (sheet) =>
    `Las columnas cifradas de ${q(sheet)} proceden de publicaciones distintas, así que alguna puede estar desactualizada. ${ASK}`,
  anchorLost: (sheet) =>
    `Falta la columna que distingue las filas de ${q(sheet)}, así que no se detectarían valores movidos entre filas.`,
  columnsDeleted: (columns, place) =>
    `${columns.length === 1 ? 'La columna cifrada' : 'Las columnas cifradas'} ${names(columns)} ${has(columns.length)} eliminado de ${place}. ${ASK}`,
  sheetDeleted: (sheet, title) => `La hoja ${q(sheet)} se ha eliminado de ${q(title)}. ${ASK}`,
  plainChanged: (columns, sheet) =>
    `En ${q(sheet)}, ${names(columns)} ${has(columns.length)} ordenado o editado después de la publicación. Sus valores pueden estar junto a las entradas equivocadas. ${ASK}`,
};

export const refusals: Catalogue['refusals'] = {
  mistyped: (count) =>
    `${count === 1 ? 'Una clave está mal escrita o incompleta' : `${figure(count)} claves están mal escritas o incompletas`}. Vuelva a copiar el texto entero.`,
  nothingOpened: 'No se ha abierto nada. El mensaje de cada columna explica por qué.',
  keyNotForClone: (count, title) =>
    `${count === 1 ? 'Esa clave no es' : 'Esas claves no son'} de ${q(title)}. Se trata de otra tabla, o el remitente ha creado claves nuevas.`,
  keyNotForFile: (count, title) =>
    `${count === 1 ? 'Esa clave no abre' : 'Esas claves no abren'} nada en esta descarga de ${q(title)}.`,
  fileMayBeOld: (at) =>
    `Este archivo se publicó el ${timeOf(at)}. Si su mensaje es más reciente, vuelva a descargar la tabla. Si no, pida un mensaje nuevo al remitente.`,
  wrongPassword: (title) =>
    `Esa contraseña no abre nada en ${q(title)}. Revise la ortografía y las mayúsculas.`,
  isAddress: 'Eso es una dirección, que no abre nada. Pegue la clave privada que le corresponde.',
  noKey:
    'Ese texto no contiene ninguna clave. Una clave empieza por «cskey1». Pegue una contraseña sin más texto.',
  noteHasNoKey:
    'Ese mensaje no contiene ninguna clave. Indique también su contraseña o su propia clave. En un archivo de clave, la línea de la contraseña empieza por «Contraseña:».',
  notUtf8:
    'Ese archivo de clave no es texto UTF-8. Quizá se guardó como UTF-16 («Unicode»). Guárdelo como UTF-8, o ábralo y copie la clave.',
  idleKeys: (count) => `${counted(count, 'clave no ha', 'claves no han')} abierto nada aquí.`,
  textTooLong: (count, limit) =>
    `El texto pegado tiene ${overLimit(count, 'caracteres', limit)} Pegue solo la parte con las claves.`,
  tooManyKeys: (count, limit) =>
    `El texto pegado tiene ${overLimit(count, 'claves', limit)} Pegue menos cada vez.`,
  newerFile: (title) =>
    `${q(title)} se publicó con una versión más reciente de ColumnSeal. Pida al remitente la nueva página de lectura.`,
  aboutDamaged: (sheet, title) =>
    `La hoja ${q(sheet)} de ${q(title)} se ha modificado, así que no se puede abrir nada. Vuelva a descargar la tabla. Si no basta, pida al remitente que vuelva a publicar.`,
  notPortable: (title, sheet, isOutOfDate) =>
    `${q(title)} no se puede abrir desde una descarga, porque su hoja ${q(sheet)} ${isOutOfDate ? 'está desactualizada' : 'falta'}. Abra la tabla con el complemento, o pida al remitente que la publique con la opción «Let people read it without the add-on».`,
  fileKinds: {
    xls: 'Es un libro .xls antiguo, o un libro con contraseña propia.',
    webPage: 'Este archivo es una página web. Quizá la descarga se detuvo en una página de inicio de sesión.',
    csv: 'Parece un archivo CSV, que solo contiene una hoja y carece de lo que abre las columnas.',
    other: 'Este archivo no es un libro .xlsx.',
  },
  downloadAsXlsx:
    'En Hojas de cálculo de Google, elija Archivo > Descargar > Microsoft Excel (.xlsx) y use ese archivo.',
  emptyFile: 'Este archivo está vacío. Vuelva a descargarlo.',
  cutOff: 'Este archivo está incompleto o dañado. Vuelva a descargarlo y espere a que termine.',
  unreadableFile: 'No se ha podido leer. Elija un archivo que haya terminado de descargarse.',
  browserFailed:
    'Este navegador no ha podido leer el archivo. Pruebe con un Chrome, Edge, Firefox o Safari reciente, en un ordenador si el archivo es grande.',
  overPacked: (ratio) =>
    `Descomprimido, este archivo ocuparía más de ${ratio} veces su tamaño, lo que no ocurre con ninguna tabla real, así que no se ha abierto. Vuelva a descargarlo con el enlace del remitente.`,
  fileTooLarge: (megabytes, limit) => `Este archivo ocupa ${overLimit(megabytes, 'MB', limit)} ${USE_ADDON}`,
  unpacksTooLarge: (megabytes, limit) =>
    `Descomprimido, este archivo ocupa ${overLimit(megabytes, 'MB', limit)} ${USE_ADDON}`,
  sheetTooLarge: (sheet, count, limit) =>
    `La hoja ${q(sheet)} abarca ${overLimit(count, 'celdas', limit)} Vuelva a descargar la tabla.`,
  textTooLongToSave: (cell, sheet, count, limit) =>
    `Para un libro, ${cell} de ${q(sheet)} tiene ${overLimit(count, 'caracteres', limit)} ${AS_CSV}`,
  tooManyRowsToSave: (sheet, count, limit) =>
    `Para un libro, ${q(sheet)} tiene ${overLimit(count, 'filas', limit)} ${AS_CSV}`,
  tooManyColumnsToSave: (sheet, count, limit) =>
    `Para un libro, ${q(sheet)} tiene ${overLimit(count, 'columnas', limit)} ${AS_CSV}`,
};

export const labels: Catalogue['labels'] = {
  language: 'es',
  figure,
  timeOf,

  pageName: 'Página de lectura de ColumnSeal',
  startTitle: 'Lea sus datos cifrados',
  promise: 'Su clave y el archivo se quedan en este dispositivo. Esta página no envía ni guarda nada.',
  done: 'hecho',
  back: 'Atrás',
  backToTable: 'Volver a la tabla',
  keyKept: 'Su clave se conserva hasta que elija «Bloquear».',
  pasteStep: 'Pegue su mensaje',
  noteBox: 'Su mensaje, clave o contraseña',
  notePlaceholder: 'Todo el mensaje que recibió, o solo su clave o contraseña',
  passwordBox: 'Su contraseña, o su propia clave',
  noteLacksKey: 'Este mensaje no contiene ninguna clave, así que hace falta una de las dos.',
  foundKeys: (count) => `${counted(count, 'clave encontrada', 'claves encontradas')}.`,
  useKeyFile: 'Usar un archivo de clave',
  removeKeyFile: 'Quitar el archivo',
  unlock: 'Desbloquear',
  checking: 'Comprobando…',
  downloadStep: 'Descargue la tabla',
  downloadLink: 'Descargar como .xlsx',
  downloadAgain: 'Volver a descargar',
  ifThatFails: 'Si no funciona',
  signIn: 'Inicie sesión en la cuenta de Google con la que se compartió y abra el enlace de su mensaje.',
  downloadByHand:
    'En Hojas de cálculo de Google, elija Archivo › Descargar › Microsoft Excel (.xlsx). En la aplicación móvil, elija Compartir y exportar › Guardar como › Excel.',
  openStep: 'Abra el archivo descargado',
  chooseFile: 'Elegir el archivo',
  chooseAnother: 'Elegir otro archivo',
  dropHere: 'o suéltelo aquí',
  readingFile: (name) => `Leyendo ${name}…`,
  cancel: 'Cancelar',
  fileReady: (name) => `${name} está listo.`,
  encryptedInIt: (columns) => `Columnas cifradas: ${names(columns)}.`,
  link: {
    promise:
      'Su clave se queda en este dispositivo. Esta página solo obtiene la tabla de Google y no guarda nada.',
    opening: 'Abriendo…',
    waiting: (seconds) => `Google está ocupado. Nuevo intento en ${seconds} s…`,
    askTitle: 'Escriba su contraseña o clave',
    box: 'Contraseña o clave',
    show: 'Mostrar lo que escribo',
    lockedTitle: 'Bloqueado',
    locked:
      'Esta página ha olvidado su clave. Para volver a leer, toque el enlace de su mensaje o escriba la clave aquí.',
    tryAgain: 'Intentar de nuevo',
    byFile: 'Descargarla en su lugar',
    fileTitle: 'Dos pasos más',
    notShared:
      'Google no permite abrir esta tabla con un enlace. Solo está compartida con ciertas personas, o su descarga está desactivada.',
    cannotFetch: 'Esta página abre la tabla una vez descargada.',
    downloadsOff:
      'Si Google no ofrece la descarga, el remitente la ha desactivado. Pídale que la permita, o use el complemento.',
    otherRows: 'Mostrar la parte pública de las filas de otras personas',
    otherTitle: 'No se puede abrir',
    replaced: {
      title: 'Este enlace ya no funciona',
      text: 'Su clave se ha sustituido, o se ha retirado el acceso. Busque un mensaje más reciente, o pida al remitente un enlace nuevo.',
    },
    cut: {
      title: 'Este enlace está incompleto',
      text: 'Falta parte de su clave, o se ha modificado. Copie todo el mensaje que recibió y péguelo aquí.',
    },
    gone: {
      title: 'No se encuentra la tabla',
      text: 'Se ha eliminado, o el enlace está incompleto. Pida al remitente un enlace nuevo.',
    },
    offline: {
      title: 'Sin conexión',
      text: 'No se ha podido conectar con Google. Compruebe su conexión e inténtelo de nuevo.',
    },
    busy: {
      title: 'Google está ocupado',
      text: 'Hay demasiadas personas leyendo a la vez, o Google tiene una avería. Inténtelo de nuevo en unos minutos.',
    },
    updating: {
      title: 'La tabla se está actualizando',
      text: 'Los valores nuevos aún no están completos. Inténtelo de nuevo en unos minutos. Si sigue así, avise al remitente.',
    },
    pageKey: {
      title: 'Esta página está mal configurada',
      text: 'Google ha rechazado la clave de API de la página. Avise al remitente. Mientras tanto, puede descargar la tabla y abrirla aquí.',
    },
  },
  ownKey: {
    make: 'Crear mi propia clave',
    title: 'Mi propia clave',
    introduction:
      'Con una clave propia no hay que enviar nada secreto. El remitente solo necesita la dirección de la clave, un código que se puede compartir sin riesgo.',
    save: '1. Guarde su clave privada',
    shownOnce: 'Solo se muestra esta vez. No se la envíe nunca a nadie.',
    copyKey: 'Copiar la clave',
    saved: 'La he guardado',
    send: '2. Envíe su dirección al remitente',
    copyAddress: 'Copiar la dirección',
    appearsLater: 'Aparece cuando haya guardado su clave.',
    fileName: 'Mi clave de ColumnSeal.txt',
    file: (key, address) =>
      `Su clave privada. No se la envíe nunca a nadie:\n${key}\n\nSu dirección. Envíesela al remitente de una tabla:\n${address}\n`,
  },

  lock: 'Bloquear',
  addKey: 'Añadir una clave',
  keyDoesNotOpen: (columns) => `Su clave no abre ${names(columns)}.`,
  published: (at, checkedAt) =>
    `Publicado el ${timeOf(at)}.${checkedAt ? ` Seguía al día el ${timeOf(checkedAt)}.` : ''}`,
  overdue: (every) =>
    `Estos datos pueden estar desactualizados: su actualización ${EVERY[every]} lleva retraso. Vuelva a descargar la tabla, o avise al remitente.`,
  sheet: 'Hoja',
  problems: 'Problemas',
  revealing: 'Descifrando…',
  loadAgain: 'Volver a cargar',
  onlyYou: 'Solo usted ve esto. No se guarda nada.',
  asTable: 'Ordenar y filtrar',
  asStatement: 'Ver como extracto',

  row: 'Fila',
  rowNumber: (number) => `Fila ${number}`,
  rows,
  rowsOf: (count, total) => `${figure(count)} de ${rows(total)}`,
  revealedRows: 'Filas descifradas',
  rowsByKeyboard: 'Filas descifradas. Elija una con las flechas.',
  selectedRow: 'Fila elegida',
  closeRow: 'Cerrar la fila',
  yourRow: 'Su fila',
  ownRows: (count) => `Su clave abre ${rows(count)}.`,
  noOwnRows: 'Ninguna de estas filas es suya.',
  showOthers: (count) => `Mostrar ${rows(count)} más`,
  showMore: (left) => `Mostrar más (${left === 1 ? 'queda' : 'quedan'} ${figure(left)})`,
  locked: 'Bloqueado',
  withoutGroup: (column) => `Sin ${column}`,

  search: 'Buscar',
  filter: 'Filtrar',
  filterColumn: (column) => `Filtrar ${column}`,
  filterHelp: 'Escriba parte de un valor, o una condición como =Ventas, >100 o 10..20',
  filterNotUnderstood: (typed, column, example) =>
    `${q(typed)} no se entiende para ${q(column)}, así que no filtra nada. ${example ? `Escriba el valor como lo muestra la columna, por ejemplo ${example}` : 'Escriba en su lugar parte de un valor.'}`,
  noRowForFilters: 'Ninguna fila coincide con sus filtros',
  noRowForSearch: 'Ninguna fila coincide con su búsqueda',
  showAll: 'Mostrar todo',
  sortBy: 'Ordenar por',
  sortByColumn: (column) => `Ordenar por ${column}`,
  usualOrder: 'El orden habitual',
  ascending: 'ascendente',
  descending: 'descendente',

  totals: 'Totales',
  totalNames: { Count: 'Recuento', Sum: 'Suma', Average: 'Media' },
  totalOf: { Sum: (name) => `Total de ${name}`, Average: (name) => `Media de ${name}` },
  overall: { Sum: 'Total', Average: 'Media' },
  filledCells: 'Recuento de celdas con valor',
  totalsPending: 'Aparecen cuando estén todas las filas.',
  column: 'Columna',
  allRows: 'Todas las filas',
  leftOut: 'No incluido',
  cellsLeftOut: ({ unreadable, doubtful, notNumbers }) =>
    [
      unreadable > 0 && counted(unreadable, 'celda ilegible', 'celdas ilegibles'),
      doubtful > 0 && `${cells(doubtful)} quizá de otra fila`,
      notNumbers > 0 && `${cells(notNumbers)} sin número`,
    ]
      .filter(Boolean)
      .join(', '),
  totalsLeaveOut: (columns, left) =>
    `Los totales de ${names(columns)} no incluyen ${left}${columns.length > 1 ? ' en cada columna' : ''}.`,

  download: 'Descargar',
  print: 'Imprimir o PDF',
  printTooEarly: 'Aún no están todas las filas. Espere un momento y vuelva a imprimir.',
  copy: 'Copiar',
  copyRow: 'Copiar la fila',
  copied: 'Copiado',
  copyBlocked: 'La copia está bloqueada',
  downloadCsv: 'Descargar CSV',
  downloadXlsx: 'Descargar .xlsx',
  makingWorkbook: 'Creando el libro…',
};

export const notes: Catalogue['notes'] = {
  opens: (key, columns, title) => `La clave ${q(key)} abre ${names(columns)} en ${q(title)}:`,
  opensRows: (columns, title, column, value) =>
    `Su clave abre ${names(columns)} en ${q(title)}, en las filas donde ${column} es ${q(value)}:`,
  tapLink: 'Abra el enlace en el teléfono o en el ordenador. No hay que instalar nada.',
  linkIsPrivate: 'Contiene su clave, así que no lo reenvíe.',
  readOnComputer: 'Para leerlo necesita un ordenador, sin instalar nada:',
  openAttached: (file) =>
    `Abra la página de lectura, ${q(file)}, en su navegador. Pídamela si no va adjunta.`,
  paste: 'Pegue allí todo este mensaje.',
  pasteWithPassword: 'Pegue allí todo este mensaje y añada su contraseña.',
  pasteWithKey: 'Pegue allí todo este mensaje y añada su clave.',
  download: 'Descargue la tabla con el enlace que aparece y elija ese archivo.',
  yourKey: 'Su clave:',
  usePassword: 'Use la contraseña que le di.',
  useOwnKey: 'Use la clave que creó usted.',
  useEarlierKey: 'Use la clave que le envié antes.',
  withAddon: 'Léalo con el complemento ColumnSeal, en Hojas de cálculo de Google en un ordenador:',
  orWithAddon: 'O léalo con el complemento ColumnSeal, en Hojas de cálculo de Google en un ordenador:',
  addonFromMarketplace: 'Busque ColumnSeal en Extensiones > Complementos > Descargar complementos.',
  addonFromOwner: 'Si no lo tiene, pídamelo.',
  addonSteps: [
    'Abra la tabla y elija Extensiones > ColumnSeal > Open.',
    'Pegue su clave o contraseña en «Reveal».',
  ],
  viewersStep: 'Si solo puede ver la tabla, hágalo en una suya y pegue también el enlace.',
  keyFileHeading:
    'Claves de ColumnSeal. Mantenga este archivo en privado y envíe a cada persona solo su parte.',
  passwordLabel: 'Contraseña',
};
