import { expect, it } from 'vitest';
import { differingBytes, picture } from '../picture-fixtures.js';
import { png, read, refusal, zip } from '../upload-fixtures.js';
import { boxOf, dae, daeSource, factsOf } from './fixtures.js';

function painted(shader, parameters = '') {
  const libraries = `<library_images><image id="i"><init_from>file:///C:/my%20maps/a.png</init_from></image></library_images>
<library_effects><effect id="e"><profile_COMMON>${parameters}<technique><lambert>${shader}</lambert></technique></profile_COMMON></effect></library_effects>
<library_materials><material id="m" name="Paint & ink"><instance_effect url="#e"/></material></library_materials>`;
  const binding =
    '<bind_material><technique_common><instance_material symbol="s" target="#m"/></technique_common></bind_material>';
  return dae({ libraries, nodes: `<node><instance_geometry url="#g">${binding}</instance_geometry></node>` });
}

it('applies the steps of a node last first, and instances nodes', async () => {
  const libraries =
    '<library_nodes><node id="n"><scale>2 1 1</scale><instance_geometry url="#g"/></node></library_nodes>';
  const nodes = `<node><translate>5 0 0</translate><rotate>0 0 1 90</rotate><instance_node url="#n"/></node>
<node><matrix>1 0 0 0 0 1 0 0 0 0 1 7 0 0 0 1</matrix><instance_node url="#n"/></node>`;
  expect(await boxOf(dae({ libraries, nodes }))).toEqual([0, 0, 0, 5, 2, 7]);
});

it.each([
  '<triangles>@<p>0 1 2 0 2 3</p></triangles>',
  '<polygons>@<p>0 1 2</p><p>0 2 3</p></polygons>',
  '<tristrips>@<p>0 1 3 2</p></tristrips>',
  '<trifans>@<p>0 1 2 3</p></trifans>',
])('covers the square with %s', async (primitives) => {
  expect(await factsOf(dae({ primitives }))).toMatchObject({ format: 'collada', triangles: 2, surfaceArea: 1 });
});

it("stands the model on the file's own axis, unless up is given", async () => {
  const file = dae({ asset: '<unit meter="0.0254"/><up_axis>Z_UP</up_axis>' });
  expect((await read(file)).unit).toBe('inch');
  expect(differingBytes(await picture(file), await picture(dae(), { up: 'z' }))).toBe(0);
  expect(differingBytes(await picture(file, { up: 'y' }), await picture(dae()))).toBe(0);
});

it('colours corners by their own indices', async () => {
  const primitives = '<triangles>@<input semantic="COLOR" source="#c" offset="1"/><p>0 0 1 0 2 1</p></triangles>';
  expect([...(await read(dae({ primitives }))).instances[0].mesh.colors]).toEqual([
    255, 0, 0, 255, 255, 0, 0, 255, 0, 0, 255, 255,
  ]);
});

it.each([
  ['A_ONE', '1 1 1 0.5', 0.5, 0.25],
  ['RGB_ZERO', '1 1 1 1', 0.25, 0.75],
  ['A_ONE', '1 1 1 1', 0, 1],
])('reads %s transparency of %s times %d', async (mode, color, amount, opacity) => {
  const shader = `<transparent opaque="${mode}"><color>${color}</color></transparent><transparency><float>${amount}</float></transparency>`;
  expect((await read(painted(shader))).instances[0].material.color[3]).toBeCloseTo(opacity, 3);
});

it('finds a texture through its sampler and surface', async () => {
  const parameters = `<newparam sid="f"><surface><init_from>i</init_from></surface></newparam>
<newparam sid="s"><sampler2D><source>f</source><wrap_s>MIRROR</wrap_s></sampler2D></newparam>`;
  const file = painted('<diffuse><texture texture="s"/></diffuse>', parameters);
  const { instances, materials } = await read(zip({ 'a.dae': file, 'my maps/a.png': await png([1, 2, 3, 255]) }));
  expect(instances[0].material.colorTexture).toMatchObject({ wrapU: 'mirror', image: { width: 1 } });
  expect(materials).toEqual(['Paint & ink']);
});

it('poses a skin by its joints', async () => {
  const libraries = `<library_controllers><controller id="k"><skin source="#g">
<bind_shape_matrix>2 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix><source id="j"><Name_array>knee</Name_array></source>
${daeSource('b', 16, '1 0 0 0 0 1 0 0 0 0 1 -1 0 0 0 1')}${daeSource('w', 1, '1')}
<joints><input semantic="JOINT" source="#j"/><input semantic="INV_BIND_MATRIX" source="#b"/></joints>
<vertex_weights><input semantic="JOINT" source="#j" offset="0"/><input semantic="WEIGHT" source="#w" offset="1"/>
<vcount>0 0 1 1</vcount><v>0 0 0 0</v></vertex_weights></skin></controller></library_controllers>`;
  const nodes = '<node sid="knee"><translate>0 0 4</translate></node><node><instance_controller url="#k"/></node>';
  expect(await boxOf(dae({ libraries, nodes }))).toEqual([0, 0, 0, 2, 1, 3]);
});

it('names a part that is in another file, and refuses a vertex that does not exist', async () => {
  const nodes = '<node><instance_geometry url="#g"/><instance_node url="other.dae#n"/></node>';
  expect((await read(dae({ nodes }))).codes).toEqual(['unsupported_feature']);
  expect((await refusal(dae({ primitives: '<triangles>@<p>0 1 9</p></triangles>' }))).code).toBe('damaged_model');
});

it('lets a material set the parameters of its effect', async () => {
  const setting = (file, content) =>
    file.replace('<instance_effect url="#e"/>', `<instance_effect url="#e">${content}</instance_effect>`);
  const plain = painted('<diffuse><param ref="c"/></diffuse>', '<newparam sid="c"><float4>1 0 0 1</float4></newparam>');
  const green = setting(plain, '<setparam ref="c"><float4>0 1 0 1</float4></setparam>');
  expect((await read(green)).instances[0].material.color).toEqual([0, 1, 0, 1]);
  const parameters =
    '<newparam sid="f"><surface/></newparam><newparam sid="s"><sampler2D><source>f</source></sampler2D></newparam>';
  const textured = painted('<diffuse><texture texture="s"/></diffuse>', parameters);
  for (const content of ['ref="f"><surface><init_from>i</init_from></surface>', 'ref="s"><sampler_image url="#i"/>']) {
    expect((await read(setting(textured, `<setparam ${content}</setparam>`))).warnings[0].message).toMatch(/a\.png/);
  }
});

it.each([
  ['stride="4"', ['', 'X', 'Y', 'Z'], '9 0 0 0 9 2 0 0 9 2 1 0 9 0 1 0'],
  ['stride="4"', ['X', '', 'Y', 'Z'], '0 9 0 0 2 9 0 0 2 9 1 0 0 9 1 0'],
  ['stride="5" offset="2"', ['X', 'Y', 'Z'], '9 9 0 0 0 9 9 2 0 0 9 9 2 1 0 9 9 0 1 0'],
  ['stride="3"', ['', '', ''], '0 0 0 2 0 0 2 1 0 0 1 0'],
])('takes from an accessor with %s the parameters %j', async (layout, names, values) => {
  const parameters = names.map((name) => `<param ${name && `name="${name}"`} type="float"/>`).join('');
  const source = `<source id="p"><float_array>${values}</float_array><technique_common><accessor ${layout}>${parameters}</accessor></technique_common></source>`;
  expect(await boxOf(dae().replace(/<source id="p">.*?<\/source>/, source))).toEqual([0, 0, 0, 2, 1, 0]);
});

it('cuts holes in polygons', async () => {
  const points = daeSource('p', 3, '0 0 0 4 0 0 4 4 0 0 4 0 1 1 0 1 2 0 2 2 0 2 1 0');
  const file = dae({ primitives: '<polygons>@<ph><p>0 1 2 3</p><h>4 5 6 7</h></ph></polygons>' });
  expect((await factsOf(file.replace(/<source id="p">.*?<\/source>/, points))).surfaceArea).toBe(15);
});

it('skews a node', async () => {
  const nodes = '<node><skew>45 0 1 0 1 0 0</skew><instance_geometry url="#g"/></node>';
  expect(await boxOf(dae({ nodes }))).toEqual([0, 0, 0, 2, 1, 0]);
});

it('reads names in the encoding that the file declares', async () => {
  const file = painted('').replace('version="1.0"', '$& encoding="ISO-8859-1"').replace('Paint & ink', 'Grün');
  expect((await read(Buffer.from(file, 'latin1'))).materials).toEqual(['Grün']);
});
