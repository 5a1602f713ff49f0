// OpenCascade's binding loses the colours within an assembly, copies each instance, and opens no other file. So it is
// given only the bodies, each once and as a product of its own, with a colour that numbers the style of each face.
import { cached } from '../../../../base/cached.js';
import { type Rgb, srgbFromLinear } from '../../../../base/color.js';
import type { Budget } from '../../../../base/limits.js';
import { type Meshing, meshShapes, type Shape } from '../opencascade.js';
import type { Body } from './assembly.js';
import type { Entity } from './entities.js';
import { Palette, type Style } from './styles.js';

export interface MeshedBody {
  shapes: Shape[];
  palette: Palette;
}

/** OpenCascade takes colours that are much closer than this for the same. */
const LEVELS = 64;
/** Each try starts the library anew. */
const MOST_TRIES = 16;
const HEADER = `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;`;
/** From the colour outwards. */
const STYLE_CHAIN = [
  "FILL_AREA_STYLE_COLOUR('',@)",
  "FILL_AREA_STYLE('',(@))",
  'SURFACE_STYLE_FILL_AREA(@)',
  "SURFACE_SIDE_STYLE('',(@))",
  'SURFACE_STYLE_USAGE(.BOTH.,@)',
  'PRESENTATION_STYLE_ASSIGNMENT((@))',
];

export const paletteNumberOf = (color: Rgb | null | undefined): number =>
  color?.reduce((sum, value, k) => sum + Math.round(value * (LEVELS - 1)) * LEVELS ** k, 0) ?? 0;

/** Each face with the styles of its shell and then its own. */
function styledFaces({ item, styles }: Body): Map<Entity, Style[]> {
  const faces = new Map<Entity, Style[]>();
  const holders = new Map<Entity, Style[]>([[item, []]]);
  for (const [holder, inherited] of holders) {
    for (const child of holder.children) {
      const all = [...inherited, ...styles.of(child)];
      if (child.is(/SHELL$|^CONNECTED_FACE_SET$|^ORIENTED_FACE$/)) cached(holders, child, () => all);
      else if (all.length > 0 && child.is(/FACE(_|$)/)) faces.set(child, all);
    }
  }
  return faces;
}

class BodyWriter {
  private readonly lines: string[] = [];
  private readonly numbers = new Map<Entity, number>();
  private readonly assignments = new Map<number, string>();
  private readonly productContext: string;
  private readonly definitionContext: string;
  /** The entities that have a number and no line yet. */
  private readonly waiting: Entity[] = [];

  constructor() {
    const application = this.add("APPLICATION_CONTEXT('')");
    this.productContext = this.add(`PRODUCT_CONTEXT('',${application},'')`);
    this.definitionContext = this.add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
  }

  addBody(body: Body, name: number, palette: Palette): void {
    const context = body.context ? this.copy(body.context) : this.add("GEOMETRIC_REPRESENTATION_CONTEXT('','',3)");
    const product = this.add(`PRODUCT('${name}','${name}','',(${this.productContext}))`);
    const formation = this.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`);
    const definition = this.add(`PRODUCT_DEFINITION('','',${formation},${this.definitionContext})`);
    const item = body.item.is(/_SHELL$/)
      ? this.add(`SHELL_BASED_SURFACE_MODEL('',(${this.copy(body.item)}))`)
      : this.copy(body.item);
    const shape = this.add(`SHAPE_REPRESENTATION('',(${item}),${context})`);
    this.add(`SHAPE_DEFINITION_REPRESENTATION(${this.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`);
    const styled = [...styledFaces(body)].map(([face, styles]) =>
      this.add(`STYLED_ITEM('',(${this.assignmentOf(palette.numberOf(styles))}),${this.copy(face)})`),
    );
    if (styled.length > 0)
      this.add(`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(${styled}),${context})`);
  }

  /** Copies all that the bodies refer to, renumbered, since they may come from several files. */
  finish(): Buffer {
    for (const entity of this.waiting) {
      const { entities } = entity.file;
      const source = entity.source.replace(/'[^'\r\n]*'(?=\s*[,)])|#(\d+)/g, (text, id) => {
        const target = id && entities.get(Number(id));
        return id ? (target ? this.copy(target) : '$') : text;
      });
      const number = this.numbers.get(entity) ?? 0;
      this.lines[number - 1] = `#${number}=${source};`;
    }
    return Buffer.from(`${HEADER}\n${this.lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`, 'latin1');
  }

  private add(source: string): string {
    return `#${this.lines.push(`#${this.lines.length + 1}=${source};`)}`;
  }

  private copy(entity: Entity): string {
    const number = cached(this.numbers, entity, () => {
      this.waiting.push(entity);
      return this.lines.push('');
    });
    return `#${number}`;
  }

  private assignmentOf(number: number): string {
    return cached(this.assignments, number, () => {
      const levels = [0, 1, 2].map((k) => Math.floor(number / LEVELS ** k) % LEVELS);
      const color = this.add(
        `COLOUR_RGB('',${levels.map((level) => srgbFromLinear(level / (LEVELS - 1)).toFixed(6))})`,
      );
      return STYLE_CHAIN.reduce((inner, outer) => this.add(outer.replace('@', inner)), color);
    });
  }
}

/** A body that OpenCascade fails on has no entry. It ends the whole call, so the others are tried again without it. */
export async function meshBodies(bodies: Body[], meshing: Meshing, budget: Budget): Promise<Map<Body, MeshedBody>> {
  const meshed = new Map<Body, MeshedBody>();
  const batches = bodies.length > 0 ? [bodies] : [];
  for (let tries = 0; tries < batches.length && tries < MOST_TRIES; tries++) {
    const batch = batches[tries];
    const writer = new BodyWriter();
    const palettes = batch.map(() => new Palette());
    for (const [i, body] of batch.entries()) writer.addBody(body, i, palettes[i]);
    const products = await meshShapes('ReadStepFile', writer.finish(), meshing, budget);
    for (const { name, shapes } of products ?? []) {
      const i = Number.parseInt(name, 10);
      if (batch[i]) meshed.set(batch[i], { shapes, palette: palettes[i] });
    }
    const half = Math.floor(batch.length / 2);
    if (!products && half > 0) batches.push(batch.slice(0, half), batch.slice(half));
  }
  return meshed;
}
