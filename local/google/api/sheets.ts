import { Refusal } from '../errors.ts';
import type { Limits } from '../limits.ts';
import { transact, type Spreadsheet } from '../model/spreadsheet.ts';
import { Workload } from '../model/workload.ts';
import { applyBatch, BATCH, BATCH_REPLY } from './batch.ts';
import type { Call } from './call.ts';
import { describe } from './describe.ts';
import { parseMask, select, unlessEmpty, type Mask } from './mask.ts';
import { search } from './metadata.ts';
import { DATA_FILTER, METADATA, NEW_SPREADSHEET, SPREADSHEET, VALUE_RANGE } from './resources.ts';
import type { SpreadsheetJson } from './resources.ts';
import { check, type Fields, type Infer, type Schema } from './schema.ts';
import { INPUT_OPTION, READ_OPTIONS, readValues, UPDATED, writeValues } from './values.ts';

/** How a caller opens and creates files. Both functions throw what Google would. */
export interface Access {
  /** Without a `user`, protected ranges are not enforced. Without `limits`, a call may be of any size. */
  user?: string;
  limits?: Limits;
  open(id: string, need: 'read' | 'write'): Spreadsheet;
  create(resource: SpreadsheetJson): Spreadsheet;
}

const COMMON = { spreadsheetId: 'string', fields: 'string' } as const;

interface Method {
  need: 'read' | 'write';
  answer(call: Call, access: Access): unknown;
}

function method<const P extends Fields, const B extends Schema>(
  need: Method['need'],
  schemas: { params: P; body: B; reply: Schema },
  answer: (file: Spreadsheet, params: Infer<P>, body: Infer<B>, mask: Mask) => unknown,
): Method {
  return {
    need,
    answer(call, access) {
      const { ranges, ...others } = call.params;
      const given = ranges === undefined ? others : { ...others, ranges: [ranges].flat() };
      const params: Infer<typeof COMMON> = check<Fields>(given, { ...COMMON, ...schemas.params }, 'params');
      const body = check(call.body ?? {}, schemas.body, 'body');
      const mask = parseMask(params.fields ?? '*', schemas.reply);
      const file = access.open(params.spreadsheetId ?? '', need);
      file.caller = { user: access.user, workload: access.limits && new Workload(access.limits) };
      try {
        const reply = answer(file, params as Infer<P>, body, mask);
        // `describe` has applied the mask while building, which spares a second pass over the cells.
        return schemas.reply === SPREADSHEET ? reply : (select(reply, mask) ?? {});
      } finally {
        file.caller = undefined;
      }
    },
  };
}

const METHODS = {
  get: method(
    'read',
    {
      params: { ranges: ['string'], includeGridData: 'boolean', fields: 'string' },
      body: {},
      reply: SPREADSHEET,
    },
    (file, { ranges = [], includeGridData = false, fields }, _, mask) => {
      const detail = { lineMetadata: ranges.length > 0 || includeGridData };
      return describe(file, mask, ranges, fields || includeGridData ? detail : undefined);
    },
  ),
  create: {
    need: 'write',
    answer(call, access) {
      const { fields = '*' } = check(call.params, { fields: 'string' }, 'params');
      const mask = parseMask(fields, SPREADSHEET);
      return describe(access.create(check(call.body, NEW_SPREADSHEET, 'body')), mask);
    },
  },
  batchUpdate: method('write', { params: {}, body: BATCH, reply: BATCH_REPLY }, (file, _, { requests }) => ({
    spreadsheetId: file.id,
    replies: applyBatch(file, requests),
  })),
  'values.get': method(
    'read',
    { params: { range: 'string', ...READ_OPTIONS }, body: {}, reply: VALUE_RANGE },
    (file, params) => readValues(file, params.range ?? '', params),
  ),
  'values.batchGet': method(
    'read',
    {
      params: { ranges: ['string'], ...READ_OPTIONS },
      body: {},
      reply: { spreadsheetId: 'string', valueRanges: [VALUE_RANGE] },
    },
    (file, { ranges = [], ...options }) => ({
      spreadsheetId: file.id,
      valueRanges: unlessEmpty(ranges.map((range) => readValues(file, range, options))),
    }),
  ),
  'values.update': method(
    'write',
    { params: { range: 'string', valueInputOption: INPUT_OPTION }, body: VALUE_RANGE, reply: UPDATED },
    (file, { range, valueInputOption }, body) => {
      if (body.range && body.range !== range)
        throw new Refusal(`Request range[${range}] does not match value's range[${body.range}]`);
      return transact(file, () => writeValues(file, { ...body, range }, valueInputOption));
    },
  ),
  'values.batchUpdate': method(
    'write',
    {
      params: {},
      body: { valueInputOption: INPUT_OPTION, data: [VALUE_RANGE] },
      reply: { spreadsheetId: 'string', totalUpdatedCells: 'int', responses: [UPDATED] },
    },
    (file, _, { data = [], valueInputOption }) => {
      const responses = transact(file, () => data.map((part) => writeValues(file, part, valueInputOption)));
      const totalUpdatedCells =
        responses.reduce((sum, { updatedCells }) => sum + updatedCells, 0) || undefined;
      return { spreadsheetId: file.id, totalUpdatedCells, responses: unlessEmpty(responses) };
    },
  ),
  // We do not know whether Google lets a viewer search, so the stand-in asks for the right to edit. The call still
  // counts against the quota for reads.
  'developerMetadata.search': {
    ...method(
      'write',
      {
        params: {},
        body: { dataFilters: [DATA_FILTER] },
        reply: { matchedDeveloperMetadata: [{ developerMetadata: METADATA, dataFilters: [DATA_FILTER] }] },
      },
      (file, _, { dataFilters }) => ({ matchedDeveloperMetadata: unlessEmpty(search(file, dataFilters)) }),
    ),
    need: 'read',
  },
} satisfies Record<string, Method>;

/** The `Sheets` advanced service. `send` carries each call, and is told which quota it counts against. */
export function sheetsService<Reply>(send: (call: Call, method: Method) => Reply) {
  const call = (name: keyof typeof METHODS, params: object, body?: unknown) =>
    send({ method: `sheets.spreadsheets.${name}`, params: { ...params }, body }, METHODS[name]);
  const post = (name: keyof typeof METHODS) => (body: object, spreadsheetId: string, options?: object) =>
    call(name, { spreadsheetId, ...options }, body);
  return {
    Spreadsheets: {
      get: (spreadsheetId: string, options?: object) => call('get', { spreadsheetId, ...options }),
      create: (body: object, options?: object) => call('create', { ...options }, body),
      batchUpdate: post('batchUpdate'),
      Values: {
        get: (spreadsheetId: string, range: string, options?: object) =>
          call('values.get', { spreadsheetId, range, ...options }),
        batchGet: (spreadsheetId: string, options?: object) =>
          call('values.batchGet', { spreadsheetId, ...options }),
        update: (body: object, spreadsheetId: string, range: string, options?: object) =>
          call('values.update', { spreadsheetId, range, ...options }, body),
        batchUpdate: post('values.batchUpdate'),
      },
      DeveloperMetadata: { search: post('developerMetadata.search') },
    },
  };
}
