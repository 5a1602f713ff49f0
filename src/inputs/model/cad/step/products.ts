// The product structure of one file: which parts there are, what shapes they have, and what they are made up of.
import { cached } from '../../../../base/cached.js';
import { IDENTITY, type Mat4, multiply } from '../../../../geometry/3d/mat4.js';
import { type Entity, groupBy, type StepFile } from './entities.js';
import { mappingOf, transformOf } from './placements.js';

export interface PlacedRepresentation {
  representation: Entity;
  partFromShape: Mat4;
  /** It describes an aspect of the part, which is mostly something that the part's own shape already holds. */
  isAspect?: boolean;
}

export interface Component {
  /** The `next_assembly_usage_occurrence`. */
  occurrence: Entity;
  product: Entity;
  parentFromChild: Mat4;
}

const DEFINITIONS = /^PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?$/;
const OCCURRENCES = /^NEXT_ASSEMBLY_USAGE_OCCURRENCE$/;

const mappedBy = (item: Entity): Entity[] => (item.is(/^MAPPED_ITEM$/) ? (item.link(1)?.links(1) ?? []) : []);

export const productName = (definition: Entity): string => {
  const product = definition.link(2)?.link(2);
  return product?.text(1) || product?.text(0) || '';
};

/** A product here is a `product_definition`. */
export class Products {
  /** The representations that a `shape_definition_representation` gives a product, an aspect or an occurrence. */
  private readonly defined = new Map<Entity, Entity[]>();
  private readonly owners = new Map<Entity, Entity>();
  private readonly aspects: Map<Entity, Entity[]>;
  private readonly usages: Map<Entity, Entity[]>;
  /** The relationship that places each occurrence, and back. */
  private readonly placings = new Map<Entity, Entity>();
  private readonly placed = new Map<Entity, Entity>();
  private readonly relationships: Map<Entity, Entity[]>;
  private readonly shapes = new Map<Entity, PlacedRepresentation[]>();
  private readonly components = new Map<Entity, Component[]>();

  constructor(private readonly file: StepFile) {
    for (const link of file.all(/^SHAPE_DEFINITION_REPRESENTATION$/)) {
      const [owner, representation] = [link.link(0)?.link(2), link.link(1)];
      if (!owner || !representation) continue;
      cached(this.defined, owner, () => []).push(representation);
      if (!this.owners.get(representation)?.is(DEFINITIONS)) this.owners.set(representation, owner);
    }
    for (const link of file.all(/^CONTEXT_DEPENDENT_SHAPE_REPRESENTATION$/)) {
      const [relationship, occurrence] = [link.link(0), link.link(1)?.link(2)];
      if (!relationship || !occurrence) continue;
      this.placings.set(occurrence, relationship);
      this.placed.set(relationship, occurrence);
    }
    const unplacing = file.all(/^SHAPE_REPRESENTATION_RELATIONSHIP$/).filter((each) => !this.placed.has(each));
    this.relationships = groupBy(unplacing, (each) => [...each.links(2), ...each.links(3)]);
    this.aspects = groupBy(file.all(/^SHAPE_ASPECT$/), (aspect) => aspect.link(2)?.links(2) ?? []);
    this.usages = groupBy(file.all(OCCURRENCES), (occurrence) => occurrence.links(3));
  }

  /** The products that are no part of another. */
  get roots(): Entity[] {
    const all = this.file.all(DEFINITIONS);
    const used = new Set(this.file.all(OCCURRENCES).map((occurrence) => occurrence.link(4)));
    for (const product of all) {
      for (const mapped of this.mappedIn(product))
        if (this.productOf(mapped) !== product) used.add(this.productOf(mapped));
    }
    return all.filter((product) => !used.has(product));
  }

  productOf(representation: Entity): Entity | undefined {
    const owner = this.owners.get(representation);
    return owner?.is(DEFINITIONS) ? owner : undefined;
  }

  /** The occurrences or mapped items that the context of a style stands for. */
  occurrencesOf(context: Entity): Entity[] {
    if (context.is(/^SPECIFIED_HIGHER_USAGE_OCCURRENCE$/)) {
      const chain = new Set([context]);
      for (const usage of chain)
        if (!usage.is(OCCURRENCES)) for (const at of [-1, -2]) chain.add(usage.link(at) ?? usage);
      return [...chain].filter((usage) => usage.is(OCCURRENCES));
    }
    if (context.is(OCCURRENCES) || context.is(/^MAPPED_ITEM$/)) return [context];
    const found = this.placed.get(context) ?? this.owners.get(context);
    return found?.is(/_USAGE_OCCURRENCE$/) ? this.occurrencesOf(found) : [];
  }

  shapeOf(product: Entity): PlacedRepresentation[] {
    return cached(this.shapes, product, () => {
      const ofAspects = (this.aspects.get(product) ?? []).flatMap((aspect) => this.defined.get(aspect) ?? []);
      return [
        ...this.withRelated(this.defined.get(product) ?? []),
        ...ofAspects.map((representation) => ({ representation, partFromShape: IDENTITY, isAspect: true })),
      ];
    });
  }

  /** Geometry is often kept in other representations than those that the product names. */
  withRelated(starts: Entity[]): PlacedRepresentation[] {
    const found = new Map(starts.map((representation) => [representation, IDENTITY]));
    for (const [representation, partFromShape] of found) {
      if (this.productOf(representation) && !starts.includes(representation)) continue;
      for (const relationship of this.relationships.get(representation) ?? []) {
        const isFirst = relationship.link(2) === representation;
        const other = relationship.link(isFirst ? 3 : 2);
        if (other && !found.has(other)) found.set(other, multiply(partFromShape, transformOf(relationship, isFirst)));
      }
    }
    return [...found].map(([representation, partFromShape]) => ({ representation, partFromShape }));
  }

  /** Without those that a mapped item of its shape already places. */
  componentsOf(parent: Entity): Component[] {
    return cached(this.components, parent, () => {
      const mapped = new Set(this.mappedIn(parent));
      return (this.usages.get(parent) ?? []).flatMap((occurrence) => {
        const [product, relationship] = [occurrence.link(4), this.placings.get(occurrence)];
        if (!product) return [];
        const holds = (owner: Entity, at: number): boolean =>
          this.shapeOf(owner).some(({ representation }) => representation === relationship?.link(at));
        if (!relationship && this.shapeOf(product).some(({ representation }) => mapped.has(representation))) return [];
        if (!relationship) return { occurrence, product, parentFromChild: this.mappingOfOccurrence(occurrence) };
        // The child should come first, but some exporters put the parent there.
        const isBackwards = !holds(product, 2) && (holds(product, 3) || holds(parent, 2));
        return { occurrence, product, parentFromChild: transformOf(relationship, isBackwards) };
      });
    });
  }

  /** An occurrence may have a shape of its own, which only places that of its product. */
  private mappingOfOccurrence(occurrence: Entity): Mat4 {
    const [representation] = this.defined.get(occurrence) ?? [];
    const item = representation?.links(1).find((each) => each.is(/^MAPPED_ITEM$/));
    return item ? mappingOf(item, representation) : IDENTITY;
  }

  private mappedIn(product: Entity): Entity[] {
    return this.shapeOf(product).flatMap(({ representation }) => representation.links(1).flatMap(mappedBy));
  }
}
