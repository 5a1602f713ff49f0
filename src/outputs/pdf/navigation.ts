// The links and bookmarks of a document.
import { quote } from '../../base/errors.js';
import type { Warnings } from '../../base/warnings.js';
import { type Affine, apply } from '../../geometry/2d/affine.js';
import { transformBox } from '../../geometry/2d/box.js';
import type { Anchor, DocumentFacts } from '../../render/picture.js';
import type { Mark } from '../vector/marks.js';
import { decimal } from '../vector/numbers.js';
import { boxText } from './content.js';
import { type Objects, type Reference, textString } from './objects.js';
import type { StructureTree } from './structure.js';

export interface PlacedPage {
  reference: Reference;
  pageFromDevice: Affine;
}

interface Bookmark {
  reference: Reference;
  level: number;
  entries: string;
  children: Bookmark[];
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

export class Navigation {
  constructor(
    private readonly pages: PlacedPage[],
    private readonly facts: DocumentFacts | undefined,
    private readonly objects: Objects,
    private readonly tree: StructureTree,
    private readonly warnings: Warnings,
  ) {}

  /** Those within a link come later, and so lie over it. */
  linksOf(marks: Mark[], page: PlacedPage): Reference[] {
    return marks.flatMap((mark) => {
      if (mark.kind !== 'group') return [];
      const [target, inner] = [mark.link && this.targetOf(mark.link), this.linksOf(mark.marks, page)];
      if (!target) return inner;
      const link = this.objects.reserve();
      const key = mark.structure
        ? `/StructParent ${this.tree.addAnnotation(mark.structure, link, page.reference)}`
        : '';
      this.objects.set(
        link,
        `<</Type/Annot/Subtype/Link/Rect${boxText(transformBox(page.pageFromDevice, mark.box))}/Border[0 0 0]${target}${key}>>`,
      );
      return [link, ...inner];
    });
  }

  /** Writes a bookmark for each heading, and gives the entry of the catalog. */
  addBookmarks(): string {
    if (!this.facts?.headings.length) return '';
    const root: Bookmark = { reference: this.objects.reserve(), level: 0, entries: '/Type/Outlines', children: [] };
    const open = [root];
    for (const { level, title, anchor } of this.facts.headings) {
      while (open[open.length - 1].level >= level) open.pop();
      const bookmark = {
        reference: this.objects.reserve(),
        level,
        entries: `/Title${textString(title)}${this.destinationOf(anchor)}`,
        children: [],
      };
      open[open.length - 1].children.push(bookmark);
      open.push(bookmark);
    }
    this.write(root, '');
    return `/Outlines ${root.reference}`;
  }

  /** Gives the number of its descendants. */
  private write({ reference, entries, children }: Bookmark, place: string): number {
    const linkTo = (name: string, other: Bookmark | undefined): string => (other ? `/${name} ${other.reference}` : '');
    const count = children.reduce(
      (sum, child, i) =>
        sum +
        1 +
        this.write(child, `/Parent ${reference}${linkTo('Prev', children[i - 1])}${linkTo('Next', children[i + 1])}`),
      0,
    );
    this.objects.set(
      reference,
      `<<${entries}${place}${linkTo('First', children[0])}${linkTo('Last', children.at(-1))}${count ? `/Count ${count}` : ''}>>`,
    );
    return count;
  }

  private destinationOf({ page, x, y }: Anchor): string {
    const { reference, pageFromDevice } = this.pages[page];
    return `/Dest[${reference}/XYZ ${apply(pageFromDevice, x, y)
      .map((at) => decimal(at, 2))
      .join(' ')} null]`;
  }

  private targetOf(link: string): string | undefined {
    if (link[0] !== '#') return `/A<</S/URI/URI(${link.replace(/[()\\]/g, '\\$&')})>>`;
    const id = link.slice(1);
    const anchor =
      this.facts?.anchors.get(id) ??
      this.facts?.anchors.get(decoded(id)) ??
      (/^(top)?$/i.test(id) ? { page: 0, x: 0, y: 0 } : undefined);
    if (!anchor)
      this.warnings.add('missing_reference', `A link leads to ${quote(link)}, and nothing that is shown has that id.`);
    return anchor && this.destinationOf(anchor);
  }
}
