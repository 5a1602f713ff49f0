/** Writes a STEP file whose solids are boxes, so that their sizes and places can be told by hand. */
export class StepWriter {
  private readonly lines: string[] = [];
  private readonly application = this.add("APPLICATION_CONTEXT('')");
  readonly context: string;

  constructor(unit = '.MILLI.') {
    const length = this.add(`(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${unit},.METRE.))`);
    this.context = this.add(
      `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((${length}))REPRESENTATION_CONTEXT('',''))`,
    );
  }

  add(source: string): string {
    return `#${this.lines.push(`#${this.lines.length + 1} = ${source};`)}`;
  }

  frame(origin = [0, 0, 0], axis = [0, 0, 1], across = [1, 0, 0]): string {
    const parts = [
      this.triple('CARTESIAN_POINT', origin),
      ...[axis, across].map((each) => this.triple('DIRECTION', each)),
    ];
    return this.add(`AXIS2_PLACEMENT_3D('',${parts})`);
  }

  /** A cube of side 1. The faces are low and high x, then y, then z. */
  cube(x = 0): { solid: string; faces: string[] } {
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [x + (i & 1), (i >> 1) & 1, i >> 2]);
    const points = corners.map((corner) => this.triple('CARTESIAN_POINT', corner));
    const faces = ['0462', '1375', '0154', '2673', '0231', '4576'].map((quad, i) => {
      const along = (axis: number, sign = 1) => [0, 1, 2].map((k) => (k === axis % 3 ? sign : 0));
      const plane = this.add(
        `PLANE('',${this.frame(corners[quad[0]], along(i >> 1, i % 2 ? 1 : -1), along((i >> 1) + 1))})`,
      );
      const loop = this.add(`POLY_LOOP('',(${[...quad].map((corner) => points[corner])}))`);
      return this.add(`FACE_SURFACE('',(${this.add(`FACE_OUTER_BOUND('',${loop},.T.)`)}),${plane},.T.)`);
    });
    return { solid: this.add(`FACETED_BREP('',${this.add(`CLOSED_SHELL('',(${faces}))`)})`), faces };
  }

  product(name: string, items: string[] = []): { definition: string; shape: string; origin: string } {
    const product = this.add(`PRODUCT('id','${name}','',(${this.add(`PRODUCT_CONTEXT('',${this.application},'')`)}))`);
    const definition = this.add(
      `PRODUCT_DEFINITION('','',${this.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`)},$)`,
    );
    const origin = this.frame();
    const shape = this.add(`SHAPE_REPRESENTATION('',(${[origin, ...items]}),${this.context})`);
    this.add(`SHAPE_DEFINITION_REPRESENTATION(${this.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`);
    return { definition, shape, origin };
  }

  /** A product whose content is in another file. */
  external(path: string) {
    const product = this.product('outside');
    this.add(
      `APPLIED_DOCUMENT_REFERENCE(${this.add(`DOCUMENT_FILE('${path}','','',$,'',$)`)},'',(${product.definition}))`,
    );
    return product;
  }

  /** Gives the relationship that places the child, and the shape of the occurrence. */
  place(parent, child, frame: string, isParentFirst = false): { relationship: string; usage: string } {
    const occurrence = this.add(`NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',${parent.definition},${child.definition},$)`);
    const ordered = (...pair: string[]) => (isParentFirst ? pair.reverse() : pair);
    const transform = this.add(`ITEM_DEFINED_TRANSFORMATION('','',${ordered(child.origin, frame)})`);
    const relationship = this.add(
      `(REPRESENTATION_RELATIONSHIP('','',${ordered(child.shape, parent.shape)})REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${transform})SHAPE_REPRESENTATION_RELATIONSHIP())`,
    );
    const usage = this.add(`PRODUCT_DEFINITION_SHAPE('','',${occurrence})`);
    this.add(`CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relationship},${usage})`);
    return { relationship, usage };
  }

  /** A `surface_style_usage`. */
  surfaceStyle(color: string, transparency = 0): string {
    const rgb = this.add(`DRAUGHTING_PRE_DEFINED_COLOUR('${color}')`);
    const fill = this.add(`FILL_AREA_STYLE('',(${this.add(`FILL_AREA_STYLE_COLOUR('',${rgb})`)}))`);
    const clear = this.add(`SURFACE_STYLE_TRANSPARENT(${transparency.toFixed(2)})`);
    const elements = [
      `SURFACE_STYLE_FILL_AREA(${fill})`,
      `SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,${rgb},(${clear}))`,
    ];
    return this.add(
      `SURFACE_STYLE_USAGE(.BOTH.,${this.add(`SURFACE_SIDE_STYLE('',(${elements.map((each) => this.add(each))}))`)})`,
    );
  }

  assignment(color: string, transparency = 0): string {
    return this.add(`PRESENTATION_STYLE_ASSIGNMENT((${this.surfaceStyle(color, transparency)}))`);
  }

  paint(item: string, color: string, transparency = 0): string {
    return this.add(`STYLED_ITEM('',(${this.assignment(color, transparency)}),${item})`);
  }

  toString(): string {
    const header = "FILE_DESCRIPTION((''),'2;1');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));";
    return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${this.lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
  }

  private triple(type: string, values: number[]): string {
    return this.add(`${type}('',(${values.map((value) => value.toFixed(3))}))`);
  }
}

/** A cube of side 2 in the four forms of tessellated face: triangles, picked points, strips and fans. */
export function tessellatedCube(step = new StepWriter()): { step: StepWriter; solid: string; faces: string[] } {
  const points = step.add(
    `COORDINATES_LIST('',8,(${[0, 1, 2, 3, 4, 5, 6, 7].map((i) => `(${[i & 1, (i >> 1) & 1, i >> 2].map((k) => `${k * 2}.`)})`)}))`,
  );
  const faces = [
    `TRIANGULATED_FACE('',${points},8,((0.,0.,-1.)),$,(),((1,3,4),(1,4,2)))`,
    `TRIANGULATED_FACE('',${points},4,(),$,(5,6,8,7),((1,2,3),(1,3,4)))`,
    `COMPLEX_TRIANGULATED_FACE('',${points},8,(),$,(),((5,1,6,2,8,4,7,3,3)),())`,
    `COMPLEX_TRIANGULATED_SURFACE_SET('',${points},8,(),(),(),((1,5,7,3)))`,
  ].map((face) => step.add(face));
  return { step, faces, solid: step.add(`TESSELLATED_SOLID('',(${faces}),$)`) };
}
