const PATHS = {
  add: 'M12 5v14M5 12h14',
  clock: 'M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16zM12 8v4.5l3 1.5',
  close: 'M6 6l12 12M18 6L6 18',
  folder: 'M4 6h6l2 2h8v11H4z',
  mail: 'M4 6h16v12H4zM4 7l8 6 8-6',
  people: 'M10 5a3 3 0 1 0 0 6 3 3 0 0 0 0-6zM4 19c0-6 12-6 12 0zM19 8v6M16 11h6',
  table: 'M4 5h16v14H4zM4 10h16M10 5v14',
  upload: 'M12 15V5M8 9l4-4 4 4M5 15v4h14v-4',
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class={`icon ${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
