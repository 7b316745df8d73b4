// What a user has on screen. The playground's page compiles this file too, so it must not use Node.

export type MenuItem = { label: string; functionName: string } | { separator: true };

/** A sidebar or dialog. `id` is new each time one is shown. */
export interface Frame {
  id: string;
  title: string;
  html: string;
  width?: number;
  height?: number;
  modal?: boolean;
}

export interface Shown {
  menu: MenuItem[] | null;
  sidebar: Frame | null;
  dialog: Frame | null;
}

/** The active cell, counted from 0. */
export interface Selection {
  sheetId: number;
  row: number;
  column: number;
}
