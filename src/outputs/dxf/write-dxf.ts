import { cached } from '../../base/cached.js';
import { BLACK } from '../../base/color.js';
import { maxStretch, multiply } from '../../geometry/2d/affine.js';
import { type Box, boxAt, NOWHERE, transformBox, union } from '../../geometry/2d/box.js';
import type { Item, Lettering, Shape } from '../../render/2d/display-list.js';
import { warnOfBlank } from '../../render/frames.js';
import { withWorkspace } from '../../render/kernels/host/workspace.js';
import type { Measures } from '../../render/picture.js';
import type { Writer } from '../writer.js';
import { documentAround, type Layer, trueColorOf } from './document.js';
import { type Entity, entitiesOfPath, entitiesOfText, extentOf } from './entities.js';
import { groupsText, Handles } from './groups.js';

const BYTES_AN_ENTITY = 600;
const TEXT_WIDTH = 0.25;

class ModelSpace {
  readonly handles = new Handles();
  readonly owner = this.handles.next();
  readonly layers = new Map<string, Layer>();
  readonly texts: string[] = [];
  extents: Box = NOWHERE;
  /** Something could not be kept as it is drawn. */
  isSimplified = false;

  constructor(
    private readonly measures: Measures,
    private readonly reserve: (entities: number) => void,
  ) {}

  add(items: readonly Item[]): void {
    for (const [i, item] of items.entries()) {
      const next = items[i + 1];
      if (item.kind === 'group') {
        this.isSimplified ||= Boolean(item.clip || item.mask || item.filter || item.shadow);
        this.add(item.items);
      } else if (item.kind === 'seedFill') this.isSimplified = true;
      // The halo around a label is left out, since nothing in a DXF file hides what is under it.
      else if (!(item.kind === 'shape' && next?.kind === 'shape' && next.text && next.path === item.path))
        this.addDrawn(item);
    }
  }

  private addDrawn(item: Shape | Lettering): void {
    const { modelFromDevice, paperPixel } = this.measures;
    const text = item.kind === 'lettering' ? item : item.text;
    const paint = ((item.kind === 'shape' && item.stroke) || item.fill)?.paint;
    const color = paint?.kind === 'color' ? paint.color : BLACK;
    if (text) {
      const layer = { name: 'TEXT', color, width: TEXT_WIDTH, dashes: undefined };
      const modelFromEm = multiply(modelFromDevice, text.deviceFromEm);
      this.write(entitiesOfText(text.run, modelFromEm), layer);
      this.extents = union(this.extents, transformBox(modelFromEm, text.run.hull));
    } else if (item.kind === 'shape') {
      const { path, deviceFromPath, strokeStyle, stroke, fill, role } = item;
      const matrix = multiply(modelFromDevice, deviceFromPath);
      const dashes = stroke && strokeStyle.dashes?.map((length) => length * maxStretch(matrix));
      const width = strokeStyle.width * maxStretch(deviceFromPath) * paperPixel;
      const name = role?.toUpperCase() ?? (dashes ? 'OVERLAY_DASHED' : 'OVERLAY');
      this.isSimplified ||= Boolean(fill && !role);
      this.write(entitiesOfPath(path, matrix, Boolean(fill)), { name, color, width, dashes });
      this.extents = union(this.extents, extentOf(path, matrix));
    }
  }

  private write(entities: Entity[], own: Layer): void {
    if (!entities.length) return;
    this.reserve(entities.length);
    const layer = cached(this.layers, own.name, () => own);
    const color = `${own.color}` === `${layer.color}` ? [] : trueColorOf(own.color);
    for (const { type, groups } of entities)
      this.texts.push(
        groupsText([
          [0, type],
          [5, this.handles.next()],
          [330, this.owner],
          [100, 'AcDbEntity'],
          [8, layer.name],
          ...color,
          ...groups,
        ]),
      );
  }
}

export const writeDxf: Writer<'dxf'> = (picture, { onDrawn }, context) =>
  withWorkspace(context.budget, async (workspace) => {
    const { budget, warnings } = context;
    if ((picture.motion?.frames ?? 1) > 1)
      warnings.add('first_frame_only', 'A document holds only the first frame. Use WebP or GIF for them all.');
    await picture.prepare?.(workspace);
    const measures = (picture.measures as () => Measures)();
    const space = new ModelSpace(measures, (entities) => budget.reserve(entities * BYTES_AN_ENTITY, 'a DXF file'));
    for await (const batch of picture.displayList(0)) space.add(batch);
    onDrawn();
    if (!space.texts.length) warnOfBlank(context);
    if (space.isSimplified)
      warnings.add(
        'unsupported_feature',
        "DXF keeps the overlay's outlines and text, without its fills, images and effects.",
      );
    const extents = space.texts.length ? space.extents : boxAt(0, 0, 1, 1);
    const [before, after] = documentAround(
      { layers: [...space.layers.values()], extents, unit: measures.unit, owner: space.owner },
      space.handles,
    );
    return Buffer.from(before + space.texts.join('') + after);
  });
