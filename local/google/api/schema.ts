import { Refusal, Unimplemented } from '../errors.ts';

/** A set lists an enum's values, and a one-item list stands for an array. */
export type Schema =
  'string' | 'int' | 'number' | 'boolean' | 'any' | Set<string> | readonly [Schema] | Fields;
export type Fields = { readonly [name: string]: Schema };

export type Infer<S> = S extends 'string' | Set<string>
  ? string
  : S extends 'int' | 'number'
    ? number
    : S extends 'boolean'
      ? boolean
      : S extends 'any'
        ? unknown
        : S extends readonly [infer Item]
          ? Infer<Item>[]
          : { -readonly [Name in keyof S]?: Infer<S[Name]> };

export const oneOf = (...values: string[]) => new Set(values);

const isList = (schema: Schema): schema is readonly [Schema] => Array.isArray(schema);

/** The fields of an object or of a list's items. Scalars have none. */
export function fieldsOf(schema: Schema): Fields {
  if (isList(schema)) return fieldsOf(schema[0]);
  return typeof schema === 'string' || schema instanceof Set ? {} : schema;
}

function fits(value: unknown, schema: Schema): boolean {
  if (schema === 'any') return true;
  if (schema === 'int') return typeof value === 'number' && (value | 0) === value;
  if (typeof schema === 'string') return typeof value === schema;
  if (schema instanceof Set) return typeof value === 'string';
  return typeof value === 'object' && value !== null && Array.isArray(value) === isList(schema);
}

function walk(value: unknown, schema: Schema, path: (string | number)[]): void {
  if (!fits(value, schema)) throw new Refusal(`Invalid value at '${path.join('.')}'`);
  if (typeof schema === 'string') return;
  if (schema instanceof Set) {
    if (!schema.has(value as string)) throw new Unimplemented(`${String(value)} as ${path.join('.')}`);
  } else if (isList(schema)) {
    (value as unknown[]).forEach((item, index) => {
      path.push(index);
      walk(item, schema[0], path);
      path.pop();
    });
  } else {
    const object = value as Record<string, unknown>;
    for (const name in object) {
      path.push(name);
      const field = Object.hasOwn(schema, name) ? schema[name] : undefined;
      if (!field) throw new Unimplemented(`the field ${path.join('.')}`);
      if (object[name] === null) Reflect.deleteProperty(object, name);
      else walk(object[name], field, path);
      path.pop();
    }
  }
}

/** Checks parsed JSON against a schema, and drops null fields as Google does. */
export function check<const S extends Schema>(value: unknown, schema: S, name: string): Infer<S> {
  walk(value, schema, [name]);
  return value as Infer<S>;
}
