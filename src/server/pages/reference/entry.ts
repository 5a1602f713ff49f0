// One route or type: a fold that is filled in when it is first opened or searched.
import { type Child, element } from '../dom.js';

export interface Entry {
  id: string;
  name: string;
  summary?: string;
  body(): Child[];
}

const MOST_HITS_SHOWN = 3;

export class Fold {
  readonly details: HTMLDetailsElement;
  private readonly hits = element('span');
  private body: HTMLElement | undefined;

  constructor(
    private readonly entry: Entry,
    private readonly part: string,
  ) {
    const { id, name, summary } = entry;
    const heading = element('summary', {}, element('code', {}, name), element('span', {}, summary), this.hits);
    this.details = element('details', { id }, heading);
    this.details.addEventListener('toggle', () => this.filled());
  }

  /** Hides it unless its heading, or the name of a field or a code in it, has the words. Such fields show in its heading. */
  filter(matches?: (text: string) => boolean): void {
    const { name, summary } = this.entry;
    const heading = `${this.part} ${name} ${summary}`;
    const isNamed = !matches || matches(heading);
    const rows = [...((matches ? this.filled() : this.body)?.querySelectorAll('tr') ?? [])];
    const namesOf = (row: HTMLElement): string[] =>
      [...row.querySelectorAll('th code')].map((code) => `${code.textContent}`);
    const hits = isNamed ? [] : rows.filter((row) => matches(`${name} ${namesOf(row).join(' ')}`));
    for (const row of rows) row.classList.toggle('hit', hits.includes(row));
    const lineOf = (row: HTMLElement): HTMLElement =>
      element(
        'span',
        { className: 'hits' },
        element('code', {}, namesOf(row).join(' ')),
        `${row.lastChild?.textContent}`,
      );
    this.hits.replaceChildren(...hits.slice(0, MOST_HITS_SHOWN).map(lineOf));
    this.details.hidden = !isNamed && !hits.length;
  }

  private filled(): HTMLElement {
    this.body ??= this.details.appendChild(element('div', {}, ...this.entry.body()));
    return this.body;
  }
}
