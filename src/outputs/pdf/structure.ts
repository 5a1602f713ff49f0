// The tree of tags, by which a screen reader or a text extractor follows a document.
import { cached } from '../../base/cached.js';
import type { Structure } from '../../render/2d/display-list.js';
import type { GroupMark } from '../vector/marks.js';
import { type Objects, type Reference, textString } from './objects.js';

/** A content stream that has tagged content. */
export interface TaggedStream {
  page: Reference;
  /** Unless it is the page's own. */
  form?: Reference;
  /** Its key in the tree of parents. */
  key?: number;
}

/** Another tag, or a piece of content. A long table has very many, so their text is made only at the end. */
type Child = { order: number } & (
  | { reference: Reference }
  | { stream: TaggedStream; id: number }
  | { page: Reference; annotation: Reference }
);

function entryOf(child: Child): string {
  if ('reference' in child) return child.reference;
  if ('annotation' in child) return `<</Type/OBJR/Pg ${child.page}/Obj ${child.annotation}>>`;
  const { page, form } = child.stream;
  return `<</Type/MCR/Pg ${page}${form ? `/Stm ${form}` : ''}/MCID ${child.id}>>`;
}

interface Node {
  order: number;
  reference: Reference;
  parent: Node | undefined;
  children: Child[];
}

function attributesOf({ role, spans }: Structure): string {
  const entries = `${role === 'TH' ? '/Scope/Both' : ''}${spans ? `/RowSpan ${Math.max(1, spans[0])}/ColSpan ${Math.max(1, spans[1])}` : ''}`;
  return entries && /^T[HD]$/.test(role) ? `/A<</O/Table${entries}>>` : '';
}

export class StructureTree {
  private readonly nodes = new Map<Structure, Node>();
  /** By key: the owner of each piece of a stream, or that of an annotation. */
  private readonly parents: (Reference[] | Reference)[] = [];

  constructor(private readonly objects: Objects) {}

  /** The operator that starts a piece of content. */
  begin({ parent, order }: NonNullable<GroupMark['structure']>, stream: TaggedStream): string {
    stream.key ??= this.parents.push([]) - 1;
    const node = this.nodeOf(parent);
    const id = (this.parents[stream.key] as Reference[]).push(node.reference) - 1;
    if (node.children.length) node.children.push({ order, stream, id });
    else node.children = [{ order, stream, id }];
    return `/${parent.role}<</MCID ${id}>>BDC\n`;
  }

  /** Gives the annotation's key. */
  addAnnotation(
    { parent, order }: NonNullable<GroupMark['structure']>,
    annotation: Reference,
    page: Reference,
  ): number {
    const node = this.nodeOf(parent);
    node.children.push({ order, page, annotation });
    return this.parents.push(node.reference) - 1;
  }

  /** Writes it, and gives the entries of the catalog. */
  finish(): string {
    if (!this.nodes.size) return '';
    const { objects } = this;
    const root = objects.reserve();
    for (const [structure, { reference, parent, children }] of this.nodes) {
      const { role, alt, lang } = structure;
      const kids = children.sort((a, b) => a.order - b.order).map(entryOf);
      const notes = `${alt ? `/Alt${textString(alt)}` : ''}${lang ? `/Lang${textString(lang)}` : ''}${attributesOf(structure)}`;
      objects.setSmall(reference, `<</S/${role}/P ${parent?.reference ?? root}/K[${kids.join(' ')}]${notes}>>`);
    }
    const tops = [...this.nodes.values()].filter(({ parent }) => !parent).map(({ reference }) => reference);
    const [numbers, list] = [
      objects.reserve(),
      this.parents.map((owners, key) => `${key} ${Array.isArray(owners) ? `[${owners.join(' ')}]` : owners}`),
    ];
    objects.setSmall(numbers, `<</Nums[${list.join('\n')}]>>`);
    objects.set(
      root,
      `<</Type/StructTreeRoot/K[${tops.join(' ')}]/ParentTree ${numbers}/ParentTreeNextKey ${list.length}>>`,
    );
    return `/MarkInfo<</Marked true>>/StructTreeRoot ${root}`;
  }

  private nodeOf(structure: Structure): Node {
    return cached(this.nodes, structure, () => {
      const [parent, reference] = [structure.parent && this.nodeOf(structure.parent), this.objects.reserve()];
      const node = { order: structure.order, reference, parent, children: [] };
      parent?.children.push(node);
      return node;
    });
  }
}
