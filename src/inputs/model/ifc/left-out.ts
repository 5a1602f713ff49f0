// What the engine passes over in silence, or only logs.
import { type IfcFile, listIn, valueIn } from './ifc-file.js';

const [PRODUCT_SHAPE, WHOLE_OF_AGGREGATE] = [6, 4];
const TEXTURES = ['IfcImageTexture', 'IfcBlobTexture', 'IfcPixelTexture'];
const SURFACES = /Solid|Brep|CSG|Clipping|Surface|Tessellat|Mapped/i;
/** Faces with no area, and styles of curves, are logged too, and lose nothing. */
const LOSS = /\[(?!GetColor|GetRefArgument|TriangulateBounds).*(unexpected .*type|unsupported|invalid|cyclic|un-cut)/i;
/** Their outlines only say where the elements in them lie. */
const OUTLINED = /^Ifc(Site|Building|BuildingStorey)$/;
const MOST_NAMED = 5;

/** The entity that a line of the log is about, if the line tells of a loss. Zero if it names none. */
export function entityLostIn(line: string): number | undefined {
  const message = line.replace(/^\[WEB-IFC\]\[\w+\]/, '');
  return LOSS.test(message) ? Number(/ (\d+)$/.exec(message)?.[1] ?? 0) : undefined;
}

function typesOf(ids: number[], file: IfcFile): string {
  const types = [...new Set(ids.map((id) => file.typeOf(id)))].filter(Boolean).sort();
  const names = [...types.slice(0, MOST_NAMED), ...(types.length > MOST_NAMED ? ['others'] : [])];
  return names.length > 0 ? ` (${names.join(', ')})` : '';
}

/** Plural noun phrases. `undrawn` are the products that gave no triangle, and `lost` the entities of the log. */
export function leftOutOf(file: IfcFile, undrawn: number[], lost: number[]): string[] {
  // An element that is made of parts is drawn by them.
  const wholes = new Set(file.all('IfcRelAggregates').map((id) => valueIn(file.attributesOf(id)[WHOLE_OF_AGGREGATE])));
  const [failed, flat]: number[][] = [[], []];
  for (const product of undrawn.filter((id) => !wholes.has(id))) {
    const shape = valueIn(file.attributesOf(product)[PRODUCT_SHAPE]);
    if (shape === undefined) continue;
    const forms = listIn(file.attributesOf(shape)[2]).map((form) => valueIn(file.attributesOf(valueIn(form))[2]));
    if (forms.length === 0 || forms.some((form) => SURFACES.test(`${form}`))) failed.push(product);
    else if (!OUTLINED.test(file.typeOf(product))) flat.push(product);
  }
  return [
    failed.length > 0 && `elements that cannot be meshed${typesOf(failed, file)}`,
    flat.length > 0 && `elements with only curves, text or a bounding box${typesOf(flat, file)}`,
    lost.length > 0 && `parts of shapes that are damaged or not read${typesOf(lost, file)}`,
    TEXTURES.some((type) => file.all(type).length > 0) && 'textures',
  ].filter((what) => what !== false);
}
