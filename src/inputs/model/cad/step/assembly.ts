// Walks an assembly, through all of its files, down to each placement of each body.
import { posix } from 'node:path';
import { cached } from '../../../../base/cached.js';
import type { Rgba } from '../../../../base/color.js';
import { asBuffer, toUtf8 } from '../../../../base/encoding.js';
import { damagedModel, quote } from '../../../../base/errors.js';
import { IDENTITY, type Mat4, multiply } from '../../../../geometry/3d/mat4.js';
import { warnOfMissingFile } from '../../common/texture-files.js';
import type { ReadContext } from '../../model.js';
import { checkNesting } from '../../scene-graph/tree-limits.js';
import { externalFiles } from './documents.js';
import { type Entity, StepFile } from './entities.js';
import { contextOf, mappingOf } from './placements.js';
import { type PlacedRepresentation, Products, productName } from './products.js';
import { Styles, styleWithin } from './styles.js';

/** A solid or a set of surfaces, exact or already in triangles. */
export interface Body {
  item: Entity;
  /** Gives its units. */
  context: Entity | undefined;
  isTessellated: boolean;
  styles: Styles;
}

/** One use of a part. */
export interface Occurrence {
  name: string;
  /** The occurrences and mapped items that lead to it. */
  path: Entity[];
  /** Lengths are in millimetres. `color` is for the faces that have none. */
  bodies: { body: Body; worldFromBody: Mat4; color: Rgba | undefined }[];
}

/** Where the walk is. A colour that is given to an occurrence outranks those of its bodies, and an inherited one does not. */
interface Place {
  world: Mat4;
  path: Entity[];
  depth: number;
  inherited?: Rgba;
  overriding?: Rgba;
}

interface Source {
  file: StepFile;
  products: Products;
  styles: Styles;
  external: Map<Entity, string>;
}

const SOLIDS = /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP|(SHELL|FACE)_BASED_SURFACE_MODEL)$/;
const FACES = /^(ADVANCED_FACE|FACE_SURFACE|(OPEN|CLOSED)_SHELL)$/;
const TESSELLATED =
  /^(TESSELLATED_(SOLID|SHELL|GEOMETRIC_SET)|(COMPLEX_|CUBIC_BEZIER_)?TRIANGULATED_(FACE|SURFACE_SET))$/;
const PROCEDURAL = /^(CSG_SOLID|SOLID_REPLICA|SWEPT_\w+_SOLID|(EXTRUDED|REVOLVED)_(AREA|FACE)_SOLID)$/;
/** For the text, the entities and their values. */
const BYTES_A_BYTE = 12;

const hasSurfaces = (item: Entity): boolean =>
  item.is(FACES) || (item.is(/^GEOMETRIC_SET$/) && item.links(1).some((element) => element.is(/SURFACE(_|$)/)));

export class Assembly {
  readonly occurrences: Occurrence[] = [];
  /** The model's own file comes first. */
  readonly sources = new Map<Uint8Array, Source>();
  readonly missing = new Set<string>();
  private readonly bodies = new Map<Entity, Body>();
  private readonly open = new Set<Source>();

  constructor(
    bytes: Uint8Array,
    private readonly context: ReadContext,
  ) {
    this.addFile(bytes, undefined, { world: IDENTITY, path: [], depth: 0 });
  }

  /** `name` is what the file's parent calls its content. */
  private addFile(bytes: Uint8Array, path: string | undefined, place: Place, name?: string): void {
    const source = cached(this.sources, bytes, () => this.parse(bytes, path));
    if (this.open.has(source)) throw damagedModel(`The STEP file ${quote(path ?? '')} is a part of itself.`);
    this.open.add(source);
    const before = this.occurrences.length;
    for (const root of source.products.roots) this.addProduct(root, source, place, name);
    // A file may hold shapes and no products.
    for (const representation of this.occurrences.length > before ? [] : source.file.all(/SHAPE_REPRESENTATION$/)) {
      this.addShape([{ representation, partFromShape: IDENTITY }], name ?? '', source, place);
    }
    this.open.delete(source);
  }

  private parse(bytes: Uint8Array, path: string | undefined): Source {
    this.context.budget.reserve(bytes.length * BYTES_A_BYTE, 'a CAD model');
    const text = asBuffer(toUtf8(bytes)).toString('latin1');
    if (!text.includes('END-ISO-10303-21')) {
      throw damagedModel(`The STEP file${path ? ` ${quote(path)}` : ''} is truncated: its last line is missing.`);
    }
    const file = new StepFile(text, path);
    const products = new Products(file);
    return { file, products, styles: new Styles(file, products), external: externalFiles(file) };
  }

  private addProduct(product: Entity, source: Source, place: Place, outerName?: string): void {
    const { products, file } = source;
    const name = productName(product) || outerName || '';
    const before = this.occurrences.length;
    const inherited = this.addShape(products.shapeOf(product), name, source, place);
    for (const { occurrence, product: child, parentFromChild } of products.componentsOf(product)) {
      this.addProduct(child, source, this.enter({ ...place, inherited }, occurrence, parentFromChild, source));
    }
    const external = source.external.get(product);
    if (!external || this.occurrences.length > before) return;
    const bytes = this.context.sideFiles.find(external, file.path);
    const path = posix.join(posix.dirname(file.path ?? ''), external.replaceAll('\\', '/'));
    if (bytes) this.addFile(bytes, path, { ...place, inherited, depth: place.depth + 1 }, name);
    else {
      this.missing.add(external);
      warnOfMissingFile('part', external, this.context);
    }
  }

  private enter(outer: Place, occurrence: Entity, outerFromInner: Mat4, { styles }: Source): Place {
    checkNesting(outer.depth);
    this.context.budget.spend('elements', 1);
    const path = [...outer.path, occurrence];
    const given = path.flatMap((each) => styles.ofOccurrence(each));
    return {
      world: multiply(outer.world, outerFromInner),
      path,
      depth: outer.depth + 1,
      inherited: styleWithin(styles.of(occurrence), path)?.color ?? outer.inherited,
      overriding: styleWithin(given, path)?.color ?? outer.overriding,
    };
  }

  /** Returns the colour that the shape hands down to components. */
  private addShape(shape: PlacedRepresentation[], name: string, source: Source, place: Place): Rgba | undefined {
    const { styles, products } = source;
    const { path } = place;
    const occurrence: Occurrence = { name, path, bodies: [] };
    const colorOf = (item: Entity): Rgba | undefined => styleWithin(styles.of(item), path)?.color;
    const usual = (shape.length > 0 && colorOf(shape[0].representation)) || place.inherited;
    const seen = new Set<Entity>();
    for (const { representation, partFromShape, isAspect } of shape) {
      const worldFromBody = multiply(place.world, partFromShape);
      const inherited = colorOf(representation) ?? usual;
      for (const item of representation.links(1)) {
        if (seen.has(item) || (isAspect && !item.is(SOLIDS))) continue;
        seen.add(item);
        const isTessellated = item.is(TESSELLATED);
        if (isTessellated || item.is(SOLIDS) || hasSurfaces(item)) {
          this.context.budget.spend('elements', 1);
          const body = cached(this.bodies, item, () => ({
            item,
            context: contextOf(representation),
            isTessellated,
            styles,
          }));
          const own = styleWithin(styles.of(item), path);
          const color = own?.within.length ? own.color : (place.overriding ?? own?.color ?? inherited);
          occurrence.bodies.push({ body, worldFromBody, color });
        } else if (item.is(/^MAPPED_ITEM$/)) {
          const mapped = item.link(1)?.links(1) ?? [];
          const product = mapped.length > 0 ? products.productOf(mapped[0]) : undefined;
          const inner = this.enter(
            { ...place, world: worldFromBody, inherited },
            item,
            mappingOf(item, representation),
            source,
          );
          if (product) this.addProduct(product, source, inner, name);
          else this.addShape(products.withRelated(mapped), name, source, inner);
        } else if (item.is(PROCEDURAL)) {
          this.context.warnings.add(
            'unsupported_feature',
            'Solids with no faces of their own in the STEP file are left out.',
          );
        }
      }
    }
    if (occurrence.bodies.length > 0) this.occurrences.push(occurrence);
    return usual;
  }
}
