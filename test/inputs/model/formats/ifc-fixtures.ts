/** A project in millimetres. `build` adds products with the functions that it is given. */
export function ifc(build, { schema = 'IFC4', unit = (add) => add('IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)') } = {}) {
  const lines = [];
  const add = (text) => `#${lines.push(`#${lines.length + 1}=${text};`)}`;
  const reals = (...values) => values.map((value) => value.toFixed(3));
  const frame = (at = [0, 0, 0]) => add(`IFCAXIS2PLACEMENT3D(${add(`IFCCARTESIANPOINT((${reals(...at)}))`)},$,$)`);
  const context = add(`IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,${frame()},$)`);
  add(`IFCPROJECT('p',$,'P',$,$,$,$,(${context}),${add(`IFCUNITASSIGNMENT((${unit(add)}))`)})`);
  const extruded = (profile, height) =>
    add(`IFCEXTRUDEDAREASOLID(${add(profile)},${frame()},${add('IFCDIRECTION((0.,0.,1.))')},${reals(height)})`);
  const centre = add(`IFCAXIS2PLACEMENT2D(${add('IFCCARTESIANPOINT((0.,0.))')},$)`);
  build({
    add,
    /** Stands on the origin. */
    box: (x, y, z) => extruded(`IFCRECTANGLEPROFILEDEF(.AREA.,$,${centre},${reals(x, y)})`, z),
    cylinder: (radius, z) => extruded(`IFCCIRCLEPROFILEDEF(.AREA.,$,${centre},${reals(radius)})`, z),
    paint(item, color, transparency = 0) {
      const shading = add(
        `IFCSURFACESTYLESHADING(${add(`IFCCOLOURRGB($,${reals(...color)})`)},${reals(transparency)})`,
      );
      add(`IFCSTYLEDITEM(${item},(${add(`IFCSURFACESTYLE('S',.BOTH.,(${shading}))`)}),$)`);
      return item;
    },
    product(type, item, { at, form = 'SweptSolid' } = {}) {
      const body = add(`IFCSHAPEREPRESENTATION(${context},'Body','${form}',(${item}))`);
      const [place, shape] = [
        add(`IFCLOCALPLACEMENT($,${frame(at)})`),
        add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${body}))`),
      ];
      return add(`${type}('g${lines.length}',$,$,$,$,${place},${shape},$,$)`);
    },
  });
  const header = `FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('${schema}'));`;
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

/** An orange wall, 4 m long and 3 m high, with a hole of 1 m by 1 m, in a room. */
export const ifcWall = (options = {}) =>
  ifc(({ add, box, paint, product }) => {
    const wall = product('IFCWALL', paint(box(4000, 200, 3000), [1, 0.5, 0]), { at: [2000, 5000, 0] });
    const hole = product('IFCOPENINGELEMENT', box(1000, 900, 1000), { at: [2000, 5000, 1000] });
    add(`IFCRELVOIDSELEMENT('v',$,$,$,${wall},${hole})`);
    add(`IFCRELASSOCIATESMATERIAL('m',$,$,$,(${wall}),${add("IFCMATERIAL('Ziegel gr\\X2\\00FC\\X0\\n',$,$)")})`);
    product('IFCSPACE', box(9000, 9000, 9000));
  }, options);
