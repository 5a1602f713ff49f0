import { describe, expect, it } from 'vitest';
import { inspectModel } from '../../../src/inputs/model/inspect.js';
import { group, lattice, modelXml, moved, package3mf, tetrahedron } from './3mf-fixtures.js';
import { read, refusal, zip } from './upload-fixtures.js';

const PLAIN = modelXml(tetrahedron(1));
const factsOf = async (...parts) => inspectModel(await read(package3mf(...parts)));

describe('geometry', () => {
  it('reads a faceted, double-sided mesh in millimetres', async () => {
    const model = await read(package3mf(PLAIN));
    expect(inspectModel(model)).toMatchObject({ format: '3mf', unit: 'millimeter', triangles: 4, volume: 36 });
    expect(model.instances[0].mesh.normals).toBeUndefined();
    expect(model.instances[0].material.doubleSided).toBe(true);
    expect(model.warnings).toEqual([]);
  });

  it('applies a component transform before its item, and shares the mesh', async () => {
    const resources = tetrahedron(1) + group(2, 'objectid="1"', `objectid="1" ${moved(10)}`);
    const model = await read(package3mf(modelXml(resources, ['objectid="2" transform="0 1 0 -1 0 0 0 0 2 0 0 1"'])));
    expect(model.instances[1].mesh).toBe(model.instances[0].mesh);
    expect(inspectModel(model).bounds).toEqual({ min: [-6, 0, 1], max: [0, 16, 13] });
  });

  it('follows paths to other parts, each with its own ids and unit', async () => {
    const root = modelXml(
      group(1, 'p:path="/3D/Objects/a%20b.model" objectid="1"'),
      undefined,
      'requiredextensions="p"',
    );
    const other = modelXml(tetrahedron(1), [], 'unit="centimeter"');
    expect((await factsOf(root, { '3D/Objects/A B.model': other })).bounds.max).toEqual([60, 60, 60]);
  });

  it('finds the root by its relationship, or without one', async () => {
    expect((await factsOf(PLAIN, { '3D/3dmodel.model': 'decoy' }, 'x/main.xml')).triangles).toBe(4);
    expect((await read(zip({ 'folder/3D/3dmodel.model': PLAIN }))).format).toBe('3mf');
  });

  it('keeps the precision of far coordinates', async () => {
    const { bounds, volume } = await factsOf(modelXml(tetrahedron(1, { x: 50_000_000.25 })));
    expect([bounds.min[0], bounds.max[0], volume]).toEqual([50_000_000.25, 50_000_006.25, 36]);
  });

  it.each([
    ['a byte-order mark', `\ufeff${PLAIN}`],
    ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(PLAIN, 'utf16le').swap16()],
    ['a blank line first', `\r\n${PLAIN}`],
    ['a bare ampersand', PLAIN.replace('<resources>', '<metadata name="Title">R & D&nbsp;</metadata><resources>')],
    ['single quotes', PLAIN.replaceAll('"', "'")],
    ['prefixes on the core', PLAIN.replace(/<(\/?)(?=\w)/g, '<$1c:').replace('xmlns=', 'xmlns:c=')],
    ['a vertex in a comment', PLAIN.replace('<vertices>', '<vertices><!-- > <vertex x="9" y="9" z="9"/> -->')],
    ['a long mesh', PLAIN.replace('</vertices>', `${'<vertex x="1" y="2" z="3"/>'.repeat(30_000)}</vertices>`)],
    ['decimal commas', PLAIN.replaceAll('"6"', '"6,0"')],
    ['many chunks', PLAIN.replace('<resources>', `<!--${'é'.repeat(400_000)}--><resources>`)],
  ])('reads XML with %s', async (_, xml) => {
    expect((await factsOf(xml)).volume).toBe(36);
  });

  it.each([
    ['non_finite_vertex', PLAIN.replace('x="6"', 'x="NaN"'), 1],
    ['empty_build', modelXml(tetrahedron(1) + group(2, 'objectid="1"'), []), 4],
    ['unsupported_extension', modelXml(`<s:slicestack id="5"/>${tetrahedron(1)}`), 4],
    ['unknown_unit', modelXml(tetrahedron(1), undefined, 'unit="cubit"'), 4],
  ])('warns of %s', async (code, xml, triangles) => {
    const model = await read(package3mf(xml));
    expect([model.codes, inspectModel(model).triangles]).toEqual([[code], triangles]);
  });
});

describe('beam lattices', () => {
  const BEAMS = '<b:beams><b:beam v1="0" v2="1"/><b:beam v1="1" v2="2" r1="50"/></b:beams>';

  it.each([
    ['butt', 0, Math.PI * 10],
    ['sphere', 1, Math.PI * (10 + 4 / 3)],
  ])('makes a closed tube with %s ends, and ignores a beam that is too short', async (cap, overhang, volume) => {
    const facts = await factsOf(modelXml(lattice(1, `cap="${cap}"`, BEAMS)));
    expect(facts).toMatchObject({ shells: 1, genus: 0, bounds: { max: [1, 1, 10 + overhang] } });
    expect(facts.volume / volume).toBeCloseTo(1, 1);
  });

  it('adds balls', async () => {
    const balls = '<b:balls><b:ball vindex="1" r="3"/></b:balls>';
    const facts = await factsOf(modelXml(lattice(1, 'b:ballmode="all" b:ballradius="2"', BEAMS + balls)));
    expect(facts).toMatchObject({ shells: 3, genus: 0, bounds: { min: [-3, -3, -2], max: [3, 3, 13] } });
  });
});

describe('slicer projects', () => {
  const TWO = tetrahedron(1) + tetrahedron(2, { x: 20 });

  it("leaves out Bambu's negative parts", async () => {
    const config =
      '<config><object id="3"><part id="1" subtype="normal_part"/><part id="2" subtype="negative_part"/></object></config>';
    const xml = modelXml(TWO + group(3, 'objectid="1"', 'objectid="2"'), ['objectid="3"']);
    const model = await read(package3mf(xml, { 'Metadata/model_settings.config': config }));
    expect([inspectModel(model).bounds.max[0], model.codes]).toEqual([6, []]);
  });

  it("leaves out Prusa's modifier volumes", async () => {
    const volume = '<volume firstid="1" lastid="2"><metadata key="volume_type" value="ParameterModifier"/></volume>';
    const others = { 'Metadata/Slic3r_PE_model.config': `<config><object id="1">${volume}</object></config>` };
    expect((await factsOf(PLAIN, others)).triangles).toBe(2);
  });

  it("leaves out Cura's support blockers", async () => {
    const inside = '<metadatagroup><metadata name="cura:anti_overhang_mesh">True</metadata></metadatagroup>';
    const xml = modelXml(tetrahedron(1) + tetrahedron(2, { inside }), ['objectid="1"', 'objectid="2"']);
    expect((await factsOf(xml)).triangles).toBe(4);
  });

  const colorsOf = ({ instances }) => instances.map(({ material }) => material.color.slice(0, 3).join());
  const extruder = (number) => `<metadata key="extruder" value="${number}"/>`;
  const BAMBU = { 'Metadata/project_settings.config': '{"filament_colour": [\n"#FF0000",\n"#00FF00FF", "#0000FF"]}' };

  it("colours Bambu's objects and parts by filament, though they share a mesh", async () => {
    const config = `<config><object id="3">${extruder(2)}<part id="2">${extruder(3)}</part></object></config>`;
    const objects = TWO + group(3, 'objectid="1"', 'objectid="2"') + group(4, 'objectid="2"');
    const xml = modelXml(objects, ['objectid="3"', 'objectid="4"']);
    const model = await read(package3mf(xml, { ...BAMBU, 'Metadata/model_settings.config': config }));
    expect([colorsOf(model), model.codes]).toEqual([['0,1,0', '0,0,1', '1,0,0'], []]);
  });

  it("colours Prusa's volumes by extruder, else by filament", async () => {
    const volume = `<volume firstid="2" lastid="3">${extruder(2)}</volume>`;
    const model = await read(
      package3mf(PLAIN, {
        'Metadata/Slic3r_PE_model.config': `<config><object id="1">${volume}</object></config>`,
        'Metadata/Slic3r_PE.config': '; extruder_colour = "";#0000FF\r\n; filament_colour = #FF0000;#00FF00\r\n',
      }),
    );
    expect([colorsOf(model), inspectModel(model).volume]).toEqual([['1,0,0', '0,0,1'], 36]);
  });

  it('leaves a print of one filament plain', async () => {
    expect(colorsOf(await read(package3mf(PLAIN, BAMBU)))).toEqual(colorsOf(await read(package3mf(PLAIN))));
  });

  it.each([
    ['paint_color="8"', '0,1,0', []],
    ['paint_seam="4" slic3rpe:mmu_segmentation="0C"', '0,0,1', []],
    ["paint_color='0C'", '0,0,1', []],
    ['paint_color="80C883"', '0,1,0', ['unsupported_feature']],
  ])('reads the painting %s', async (painting, color, codes) => {
    const model = await read(package3mf(modelXml(tetrahedron(1, { faces: ['', painting] })), BAMBU));
    expect([colorsOf(model), model.codes]).toEqual([['1,0,0', color], codes]);
  });

  it('warns of painting whose colours are not in the file', async () => {
    const { warnings } = await read(package3mf(modelXml(tetrahedron(1, { faces: ['paint_color="1FC"'] })), BAMBU));
    expect(warnings).toEqual([{ code: 'bad_slicer_settings', message: expect.stringContaining('filament 19') }]);
  });

  it('draws the model when the settings are damaged', async () => {
    const model = await read(package3mf(PLAIN, { 'Metadata/model_settings.config': '<config><' }));
    expect(model.codes).toEqual(['bad_slicer_settings']);
  });
});

describe('refusals', () => {
  const chain = (links, copies, end = tetrahedron(links + 1)) =>
    modelXml(
      end +
        Array.from({ length: links }, (_, i) => group(i + 1, ...Array(copies).fill(`objectid="${i + 2}"`))).join(''),
    );

  it.each([
    [/requires the extension .*slice/, modelXml(tetrahedron(1), undefined, 'requiredextensions="m s"')],
    [/truncated/, PLAIN.slice(0, -40)],
    [/not well-formed XML, at line 9/, PLAIN.replace('</mesh>', '</hsem>')],
    [/vertex "9"/, PLAIN.replace('v3="3"', 'v3="9"')],
    [/no object 7/, modelXml(tetrahedron(1), ['objectid="7"'])],
    [/lacks the part/, modelXml('', ['objectid="1" p:path="/gone.model"'])],
    [/twelve/, modelXml(tetrahedron(1), ['objectid="1" transform="1 0 0"'])],
    [/contains itself/, modelXml(group(1, 'objectid="2"') + group(2, 'objectid="1"'))],
    [/RASTERD_MAX_ELEMENTS/, chain(40, 10)],
    [/RASTERD_MAX_ELEMENTS/, chain(40, 10, group(41))],
    [/RASTERD_MAX_DEPTH/, chain(100, 1)],
    [/between two XML elements/, modelXml(' '.repeat(2 ** 24 + 2 ** 19))],
    [/XML nesting/, modelXml('<a>'.repeat(1000))],
  ])('answers 422 with %s', async (detail, xml) => {
    expect(await refusal(package3mf(xml))).toMatchObject({ status: 422, detail: expect.stringMatching(detail) });
  });

  it('counts instances against the triangle limit', async () => {
    const bytes = package3mf(chain(1, 3));
    expect((await read(bytes, { limits: { triangles: 12 } })).instances).toHaveLength(3);
    expect((await refusal(bytes, { limits: { triangles: 11 } })).detail).toMatch(/RASTERD_MAX_TRIANGLES/);
  });
});
