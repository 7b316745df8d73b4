// The made-up master of sorted.xlsx. Each sheet is in ascending order of its first column, which is its anchor.
import { day, shown } from '../../support/sheets.ts';

const VALUES = ['=1+1', 0.1 + 0.2, 'Zoë 東京 👩‍🔬', true, '00123', ' padded '];

const sheet = (header, anchors) => [
  [header, 'Value'],
  ...anchors.map((anchor, row) => [anchor, VALUES[row]]),
];

const moment = (serial) => shown(serial, 'DATE_TIME', 'yyyy-mm-dd hh:mm:ss');

/** LibreOffice saves 15 digits of a number, and most of these have more. */
export const MASTER = {
  Numbers: sheet('Id', [-7, 0.1 + 0.2, 1 / 3, 1001, 123_456_789.123_456_79, 1_234_567_890_123_456]),
  Dates: sheet('Day', [30, 61, 25_569, 45_351, 45_352, 60_000].map(day)),
  Moments: sheet(
    'Time',
    [1 / 86_400, 1 / 7, 17 / 48, 2 / 3, 0.75, 86_399 / 86_400].map((part) => moment(45_351 + part)),
  ),
  Texts: sheet('Code', ['007', 'a & b', 'b _x0041_', 'c\nd', 'e 😀', 'Zoë ']),
};
