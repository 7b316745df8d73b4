// What a master's cells have besides their values. Each of these costs bytes, so it is read only where it is wanted.
import type { ShownCell } from '../../shared/plan/head.ts';
import type { Details } from '../google/book.ts';
import type { CellData } from '../google/sheets.ts';

export interface Wanted {
  /** The values as they are displayed. */
  shown?: boolean;
  links?: boolean;
  checkboxes?: boolean;
  hiddenRows?: boolean;
}

/** Google's published types do not have chips yet. */
interface ChipRun {
  chip?: { personProperties?: { email?: string }; richLinkProperties?: { uri?: string } };
}

const LINK_FIELDS = [
  'hyperlink',
  'userEnteredValue.formulaValue',
  'textFormatRuns.format.link.uri',
  'chipRuns.chip(personProperties.email,richLinkProperties.uri)',
];

const IMAGE = /^=\s*IMAGE\s*\(\s*(?:"((?:[^"]|"")*)"\s*[,;)])?/i;

/** A cell's addresses, one to a line. Empty for an image whose address is worked out by a formula. */
function linkAddresses(data: CellData & { chipRuns?: ChipRun[] }, shown: string): string | undefined {
  const image = IMAGE.exec(data.userEnteredValue?.formulaValue ?? '');
  const runs = (data.textFormatRuns ?? []) as { format?: { link?: { uri?: string } } }[];
  const addresses = [
    data.hyperlink,
    image?.[1]?.replace(/""/g, '"'),
    ...runs.map(({ format }) => format?.link?.uri),
    ...(data.chipRuns ?? []).map(
      ({ chip }) =>
        chip?.richLinkProperties?.uri ??
        (chip?.personProperties?.email && `mailto:${chip.personProperties.email}`),
    ),
  ].flatMap((address) => address || []);
  // Sheets links an address that is typed out, and that one is published as the cell's text.
  const unseen = [...new Set(addresses)].filter(
    (address) => !shown.includes(address.replace(/^(https?:\/\/|mailto:)|\/$/g, '')),
  );
  return unseen.length > 0 || image ? unseen.join('\n') : undefined;
}

function untickedOf({ dataValidation }: CellData): ShownCell['unticked'] {
  const { type, values = [] } = dataValidation?.condition ?? {};
  if (type !== 'BOOLEAN') return undefined;
  // A checkbox may be given its own two values, or one value and a blank.
  const own = values[1]?.userEnteredValue ?? '';
  return values.length === 0 ? false : own !== '' && Number.isFinite(Number(own)) ? Number(own) : own;
}

export const detailsFor = ({ shown, links, checkboxes, hiddenRows = false }: Wanted): Details => ({
  fields: [
    ...(shown || links ? ['formattedValue'] : []),
    ...(links ? LINK_FIELDS : []),
    ...(checkboxes ? ['dataValidation.condition'] : []),
  ],
  hiddenRows,
  addTo(cell, data) {
    const [link, unticked] = [linkAddresses(data, cell.shown), untickedOf(data)];
    return link === undefined && unticked === undefined ? cell : { ...cell, link, unticked };
  },
});
