import { Refusal, Unimplemented } from '../errors.ts';
import { fieldsOf, type Schema } from './schema.ts';

/** `true` takes a field with everything in it. */
export type Mask = true | { [name: string]: Mask };

function union(a: Mask | undefined, b: Mask): Mask {
  if (a === undefined) return b;
  if (a === true || b === true) return true;
  return {
    ...a,
    ...Object.fromEntries(Object.entries(b).map(([name, part]) => [name, union(a[name], part)])),
  };
}

/** Reads a mask such as `a.b,c(d,e)`. Throws on bad syntax and on fields that the schema lacks. */
export function parseMask(text: string | undefined, root: Schema): Mask {
  if (!text)
    throw new Refusal("At least one field must be listed in 'fields'. (Use '*' to indicate all fields.)");
  const tokens = text.match(/\w+|\S/g) ?? [];
  const malformed = () => new Refusal(`Invalid field selection ${text}`);
  const take = (...wanted: string[]) => wanted.includes(tokens[0] ?? '') && tokens.shift() !== undefined;

  function parsePath(schema: Schema): Mask {
    if (take('*')) return true;
    const name = tokens.shift() ?? '';
    if (!/^\w+$/.test(name)) throw malformed();
    const fields = fieldsOf(schema);
    const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
    if (!field) throw new Unimplemented(`the field ${name} in the mask ${text}`);
    if (take('.', '/')) return { [name]: parsePath(field) };
    if (!take('(')) return { [name]: true };
    const inner = parseList(field);
    if (!take(')')) throw malformed();
    return { [name]: inner };
  }

  function parseList(schema: Schema): Mask {
    let mask = parsePath(schema);
    while (take(',')) mask = union(mask, parsePath(schema));
    return mask;
  }

  const mask = parseList(root);
  if (tokens.length > 0) throw malformed();
  return mask;
}

/** The part of a mask under a path, if any of it is wanted. */
export function within(mask: Mask | undefined, ...path: string[]): Mask | undefined {
  return path.reduce<Mask | undefined>((part, name) => (part === true ? true : part?.[name]), mask);
}

/** The masked part of a value. Objects that end up empty vanish, except as items of a list. */
export function select<T>(value: T | undefined, mask: Mask | undefined): T | undefined {
  if (mask === undefined || value === undefined) return undefined;
  if (mask === true) return value;
  if (Array.isArray(value)) return value.map((item: unknown) => select(item, mask) ?? {}) as T;
  let selected: Record<string, unknown> | undefined;
  for (const name in mask) {
    const part = select((value as Record<string, unknown>)[name], mask[name]);
    if (part !== undefined) (selected ??= {})[name] = part;
  }
  return selected as T | undefined;
}

/** `target` with its masked fields taken from `source`, or cleared where that has none. */
export function overlay<T>(target: T | undefined, source: T | undefined, mask: Mask): T | undefined {
  if (mask === true) return source;
  const result: Record<string, unknown> = { ...target };
  for (const [name, part] of Object.entries(mask))
    result[name] = overlay(result[name], (source as Record<string, unknown> | undefined)?.[name], part);
  return Object.values(result).some((part) => part !== undefined) ? (result as T) : undefined;
}

/** Google leaves empty lists out. */
export const unlessEmpty = <T>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);
