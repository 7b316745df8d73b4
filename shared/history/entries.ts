// What the record keeps of each change of access.

interface Made {
  at: number;
  /** An address. It is empty for the owner of a setup that had no deputy yet. */
  by: string;
}

export interface AccessEvent extends Made {
  kind: 'invited' | 'joined' | 'left' | 'removed' | 'link-on' | 'link-off';
  /** The deputy. */
  address?: string;
}
