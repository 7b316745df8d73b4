/** Outlines on a grid of 24. */
const PATHS = {
  back: 'M19 12H5m6-7-7 7 7 7',
  next: 'm9 6 6 6-6 6',
  help: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M9.5 9.5a2.5 2.5 0 1 1 3.7 2.2c-.8.5-1.2 1-1.2 1.8m0 3v.1',
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4.5 20c.8-3.5 3.7-5 7.5-5s6.7 1.5 7.5 5',
  people:
    'M9 5a3.2 3.2 0 1 0 0 6.4A3.2 3.2 0 0 0 9 5M2.5 19c.6-3 3-4.5 6.5-4.5s5.9 1.5 6.5 4.5M16 5.3a3.2 3.2 0 0 1 0 5.8m2 3.9c2 .6 3.2 2 3.5 4',
  above: 'M9.5 3h5v5h-5zM3 16h5v5H3zm13 0h5v5h-5zm-4-8v4m-6.5 4v-4h13v4',
  lock: 'M5 11h14v9H5zm3 0V8a4 4 0 0 1 8 0v3m-4 3.5v2',
  key: 'M7.5 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8m4 4H21v4m-4-4v3',
  stack: 'm12 4 9 4.5-9 4.5-9-4.5zm-9 8.5 9 4.5 9-4.5M3 16.5l9 4.5 9-4.5',
  table: 'M4 5h16v14H4zm0 5h16M4 14.5h16M10 5v14',
  send: 'M3 6h18v12H3zm0 .5 9 7 9-7',
  clock: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18m0 4v5l3.5 2',
  eye: 'M2 12c2.5-4.5 6-6.5 10-6.5s7.5 2 10 6.5c-2.5 4.5-6 6.5-10 6.5S4.5 16.5 2 12m10-2.7a2.7 2.7 0 1 0 0 5.4 2.7 2.7 0 0 0 0-5.4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="glyph" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
