const PAGE_TEXTS = 4096;

/** A long list of texts, joined into pages. Millions of short strings would take several times the memory. */
export class Texts {
  private readonly pages: { joined: string; ends: Uint32Array }[] = [];
  private latest: string[] = [];

  get length(): number {
    return this.pages.length * PAGE_TEXTS + this.latest.length;
  }

  push(text: string): void {
    if (this.latest.push(text) < PAGE_TEXTS) return;
    let end = 0;
    const ends = Uint32Array.from(this.latest, ({ length }) => (end += length));
    this.pages.push({ joined: this.latest.join(''), ends });
    this.latest = [];
  }

  at(index: number): string {
    const [page, place] = [this.pages[Math.floor(index / PAGE_TEXTS)], index % PAGE_TEXTS];
    if (!page) return this.latest[place] ?? '';
    return page.joined.slice(place === 0 ? 0 : page.ends[place - 1], page.ends[place]);
  }
}
