import { zip } from './upload-fixtures.js';

const SCHEMAS = 'http://schemas.microsoft.com/3dmanufacturing';
const NAMESPACES = [
  `xmlns="${SCHEMAS}/core/2015/02"`,
  `xmlns:m="${SCHEMAS}/material/2015/02"`,
  `xmlns:p="${SCHEMAS}/production/2015/06"`,
  `xmlns:b="${SCHEMAS}/beamlattice/2017/02"`,
  `xmlns:s="${SCHEMAS}/slice/2015/07"`,
].join(' ');
const FACES = ['v1="0" v2="2" v3="1"', 'v1="0" v2="1" v3="3"', 'v1="0" v2="3" v3="2"', 'v1="1" v2="2" v3="3"'];

const vertices = (...points) =>
  `<vertices>${points.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join('\n')}</vertices>`;

/** A tetrahedron of volume 36. `faces` gives each triangle more attributes. */
export function tetrahedron(id, { attributes = '', faces = [], x = 0, inside = '' } = {}) {
  const triangles = FACES.map((face, i) => `<triangle ${face} ${faces[i] ?? ''}/>`).join('\n');
  const points = vertices([x, 0, 0], [x + 6, 0, 0], [x, 6, 0], [x, 0, 6]);
  return `<object id="${id}" ${attributes}>${inside}<mesh>${points}<triangles>${triangles}</triangles></mesh></object>`;
}

export const group = (id, ...components) =>
  `<object id="${id}"><components>${components.map((text) => `<component ${text}/>`).join('')}</components></object>`;

export const moved = (x) => `transform="1 0 0 0 1 0 0 0 1 ${x} 0 0"`;

export function modelXml(resources, items = ['objectid="1"'], attributes = '') {
  const build = items.map((item) => `<item ${item}/>`).join('');
  return `<?xml version="1.0" encoding="UTF-8"?>
<model ${NAMESPACES} ${attributes}>\n<resources>${resources}</resources>\n<build>${build}</build>\n</model>\n`;
}

export function package3mf(xml, others = {}, root = '3D/3dmodel.model') {
  const relationship = `<Relationship Target="/${root}" Id="r" Type="${SCHEMAS}/2013/01/3dmodel"/>`;
  return zip({ '_rels/.rels': `<Relationships>${relationship}</Relationships>`, [root]: xml, ...others });
}

export const MATERIALS = `<basematerials id="10">
<base name="Red" displaycolor="#FF0000"/><base name="Glass" displaycolor="#0000FF80"/><base name="Spare" displaycolor="#00FF00"/>
</basematerials>`;
export const COLORS = '<m:colorgroup id="11"><m:color color="#FF000010"/><m:color color="#00FF00"/></m:colorgroup>';
export const TEXTURE = `<m:texture2d id="12" path="/3D/Textures/a.png" tilestyleu="mirror" tilestylev="clamp" filter="nearest"/>
<m:texture2dgroup id="13" texid="12"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0"/><m:tex2coord u="0" v="0.75"/></m:texture2dgroup>`;

export const layers = (pids, entries, methods = '') =>
  `<m:multiproperties id="14" pids="${pids}" blendmethods="${methods}">${entries.map((entry) => `<m:multi pindices="${entry}"/>`).join('')}</m:multiproperties>`;

export const lattice = (id, attributes, content) =>
  `<object id="${id}"><mesh>${vertices([0, 0, 0], [0, 0, 10], [0, 0, 10.001])}
<b:beamlattice radius="1" minlength="0.01" ${attributes}>${content}</b:beamlattice></mesh></object>`;
