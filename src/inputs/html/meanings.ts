// What a page means besides how it looks: its links, its structure, its title and its headings.
import { cached } from '../../base/cached.js';
import { type Box, linkOf } from '../../css/boxes/box.js';
import { type Element, textIn } from '../../css/element.js';
import { type Fragment, visitFragments } from '../../css/layout/fragment.js';
import type { PaintSettings } from '../../css/paint/stacking.js';
import type { Affine } from '../../geometry/2d/affine.js';
import type { Structure } from '../../render/2d/display-list.js';
import type { DocumentFacts } from '../../render/picture.js';

const ROLES = new Map(
  Object.entries({
    h1: 'H1',
    h2: 'H2',
    h3: 'H3',
    h4: 'H4',
    h5: 'H5',
    h6: 'H6',
    'p pre address dt dd': 'P',
    'ul ol menu': 'L',
    li: 'LI',
    table: 'Table',
    thead: 'THead',
    tbody: 'TBody',
    tfoot: 'TFoot',
    tr: 'TR',
    th: 'TH',
    td: 'TD',
    'caption figcaption': 'Caption',
    blockquote: 'BlockQuote',
    'section article main aside nav header footer': 'Sect',
    'img svg': 'Figure',
    code: 'Code',
    a: 'Link',
    'div figure dl': 'Div',
  }).flatMap(([names, role]) => names.split(' ').map((name) => [name, role])),
);
const LONGEST_TITLE = 500;

const wordsIn = (element: Element): string => textIn(element).replace(/\s+/g, ' ').trim().slice(0, LONGEST_TITLE);

export class Meanings {
  private readonly structures = new Map<Element | Structure, Structure>();

  constructor(
    private readonly elements: Element[],
    private readonly isTagged: boolean,
  ) {}

  readonly of: PaintSettings['meaningOf'] = (box) => {
    const link = linkOf(box);
    const isDecoration = box.element?.name === 'img' && box.element.attributes.alt === '';
    const parent = this.isTagged && !isDecoration ? this.structureOf(box) : undefined;
    return link || parent ? { link, structure: parent && { parent, order: box.order } } : undefined;
  };

  /** Each page is its content, and the transform that places it. */
  factsOf(pages: [Fragment, Affine][], pageCount: number | undefined): DocumentFacts {
    const [root] = this.elements;
    const title = this.elements.find(({ name, space }) => name === 'title' && space === 'html');
    const facts: DocumentFacts = {
      title: title ? wordsIn(title) : '',
      lang: root.attributes.lang ?? root.attributes['xml:lang'] ?? '',
      pageCount,
      anchors: new Map(),
      headings: [],
    };
    const seen = new Set<Element>();
    for (const [page, [content, [across, , , down, left, top]]] of pages.entries())
      visitFragments(content, ({ box: { element } }, x, y) => {
        const id = element && (element.attributes.id ?? (element.name === 'a' ? element.attributes.name : undefined));
        if (!element || (!id && !/^h[1-6]$/.test(element.name)) || seen.has(element)) return;
        seen.add(element);
        const anchor = { page, x: left + x * across, y: top + y * down };
        if (id && !facts.anchors.has(id)) facts.anchors.set(id, anchor);
        if (/^h[1-6]$/.test(element.name) && wordsIn(element))
          facts.headings.push({ level: Number(element.name[1]), title: wordsIn(element), anchor });
      });
    facts.title ||= facts.headings[0]?.title ?? '';
    return facts;
  }

  /** What holds the content of a box. The content of a page's margin is in none. */
  private structureOf(box: Box | undefined, isMarker = false): Structure | undefined {
    if (!box) return undefined;
    const { element, order } = box;
    if (element && element === this.elements[0])
      return cached(this.structures, element, () => ({ role: 'Document', parent: undefined, order }));
    const { href, alt, lang, rowspan, colspan, 'aria-label': label } = element?.attributes ?? {};
    const role = element && !box.pseudo && (element.name !== 'a' || href) ? ROLES.get(element.name) : undefined;
    if (!element || !role) return this.structureOf(box.parent, isMarker || box.pseudo === 'marker');
    const own = cached(
      this.structures,
      element,
      (): Structure => ({
        role,
        parent: this.structureOf(box.parent, role === 'LI'),
        order,
        lang,
        alt: role === 'Figure' ? (alt ?? label) : undefined,
        spans:
          rowspan || colspan
            ? [Number.parseInt(rowspan ?? '', 10) || 1, Number.parseInt(colspan ?? '', 10) || 1]
            : undefined,
      }),
    );
    if (role !== 'LI') return own;
    const body = cached(this.structures, own, () => ({ role: 'LBody', parent: own, order: order + 1 }));
    return isMarker ? cached(this.structures, body, () => ({ role: 'Lbl', parent: own, order })) : body;
  }
}
