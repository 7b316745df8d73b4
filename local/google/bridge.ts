// Which values google.script.run can carry, and how it changes them. The playground's frames use this file too, so it
// must not use Node.

const tagOf = (value: unknown) => Object.prototype.toString.call(value).slice('[object '.length, -1);

function copy(value: unknown, parents: unknown[], other: (tag: string) => unknown): unknown {
  const tag = tagOf(value);
  if (value === undefined || value === null) return null;
  if (tag === 'String' || tag === 'Number' || tag === 'Boolean') return value;
  if (parents.includes(value)) return other('cycle');
  const inner = (item: unknown) => copy(item, [...parents, value], other);
  if (Array.isArray(value)) return Array.from(value, inner);
  if (tag !== 'Object') return other(tag);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([name, item]) => [name, inner(item)]));
}

/** Arguments as the server gets them. Throws on anything but primitives, plain objects and arrays. */
export function toServer(args: unknown[]): unknown[] {
  return args.map((argument, index) =>
    copy(argument, [], () => {
      throw new TypeError(`Failed due to illegal value in property: ${index}`);
    }),
  );
}

/** A result as the browser gets it. If there is a date or a function anywhere in it, the whole result becomes null. */
export function toClient(result: unknown): unknown {
  let isLost = false;
  const copied = copy(result, [], (tag) => {
    if (tag.endsWith('Array') || tag === 'BigInt' || tag === 'cycle')
      throw new Error('The script completed but the returned value is not a supported return type.');
    isLost ||= tag === 'Date' || tag === 'Function';
    return {};
  });
  return isLost ? null : copied;
}
