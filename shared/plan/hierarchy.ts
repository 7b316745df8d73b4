// Who is below whom. A chain may be thousands long, so nothing here calls itself.

/** Each manager, with those directly below. */
export type Links = Map<string, string[]>;

/** The links in an order in which nobody comes before those below them. Those in or above a circle are left out. */
export function fromTheBottom(links: Links): [string, string[]][] {
  const above = new Map<string, string[]>();
  const waiting = new Map<string, number>();
  for (const [manager, team] of links) {
    const managers = team.filter((one) => links.has(one));
    waiting.set(manager, managers.length);
    for (const one of managers) (above.get(one) ?? above.set(one, []).get(one))?.push(manager);
  }
  const ordered = [...links].filter(([manager]) => waiting.get(manager) === 0);
  for (const [done] of ordered) {
    for (const manager of above.get(done) ?? []) {
      waiting.set(manager, (waiting.get(manager) ?? 0) - 1);
      if (waiting.get(manager) === 0) ordered.push([manager, links.get(manager) ?? []]);
    }
  }
  return ordered;
}

/** The steps of one circle among the links that `fromTheBottom` left out. */
export function circleIn(links: Links, ordered: [string, string[]][]): [manager: string, below: string][] {
  const settled = new Set(ordered.map(([manager]) => manager));
  const isLeft = (one: string) => links.has(one) && !settled.has(one);
  const path = new Map<string, string>();
  let next = [...links.keys()].find(isLeft) ?? '';
  while (!path.has(next)) path.set(next, (next = links.get(next)?.find(isLeft) ?? next));
  const steps = [...path];
  return steps.slice(steps.findIndex(([manager]) => manager === next));
}
