// The viewing pipeline for one camera: set the stage, then for each tile find what every sample sees, and shade it.
import type { Rgba } from '../../base/color.js';
import { overFixedLimit } from '../../base/limits.js';
import { type Divide, undivided } from '../../base/work-sharing.js';
import {
  type Box,
  boxAround,
  boxAt,
  EVERYWHERE,
  inflate,
  intersection,
  isEmpty,
  NOWHERE,
  roundOut,
  union,
} from '../../geometry/2d/box.js';
import { type Bounds, cornersOf } from '../../geometry/3d/bounds.js';
import {
  invert,
  type Mat4,
  multiply,
  transformHomogeneous,
  transformPoint,
  translation,
} from '../../geometry/3d/mat4.js';
import { times } from '../../geometry/3d/vec3.js';
import { Framebuffer } from '../framebuffer.js';
import { Output } from '../kernels/constants.js';
import { bendsLight, useBackdrop, useBackground } from './backdrop.js';
import { hasOwnGround } from './ground-occlusion.js';
import type { InstanceSet } from './instance-set.js';
import { type LightingOptions, prepareLighting } from './lighting.js';
import { drawLines, markRadius } from './marks.js';
import { prepareOcclusion } from './occlusion.js';
import { type Shot, screenFromView } from './projection.js';
import { aimRays } from './rays.js';
import { type Filter, type Pass, passesOf } from './sampling.js';
import { Stage, type StagedInstance } from './stage.js';
import { halvesOf, tilesOf } from './tiles.js';
import { prepareVisibility, type Visibility, type VisibilityMethod } from './visibility/methods.js';

export interface RenderOptions extends LightingOptions {
  visibility: Visibility;
  samples: number;
  filter: Filter;
  output: Output;
  /** Device pixels to a pixel of the request. */
  scale: number;
  /** What mirrors and glass show where they see nothing. */
  background: Rgba;
  /** The buffer holds a gradient or a floor, which they show instead. */
  hasPaintedBackground: boolean;
}

const MOST_FRAGMENTS = 2 ** 21;
/** The outlines of a few instances take far less of the picture than the corners of their boxes do. */
const MOST_MEASURED = 32;
/** To measure more would take longer than the blank pixels do. */
const MOST_MEASURED_TRIANGLES = 300_000;
/** Glass can show what lies this far beside it, as a share of the picture. */
const BACKDROP_MARGIN = 0.2;
/** The depth style runs from white at the nearest point to this at the farthest. */
const FARTHEST_GREY = 0.1;

function screenBoxOf(box: Bounds, screenFromWorld: Mat4): Box {
  const corners = cornersOf(box).map((corner) => transformHomogeneous(screenFromWorld, corner));
  if (corners.some((corner) => corner[3] <= 0)) return corners.some((corner) => corner[3] > 0) ? EVERYWHERE : NOWHERE;
  return boxAround(corners.map(([x, y, , w]) => [x / w, y / w]));
}

class Renderer {
  private readonly screenFromStage: Mat4;
  private readonly passes: Pass[];
  private readonly findVisible: VisibilityMethod;
  /** For each instance: the radius of its lines or points, and the box of all that it can touch. */
  private readonly radii: number[];
  private readonly boxes: Box[];
  /** Likewise, around the corners of its box in the world. */
  private readonly wideBoxes: Box[];

  constructor(
    private readonly stage: Stage,
    private readonly shot: Shot,
    private readonly viewport: Box,
    private readonly buffer: Framebuffer,
    private readonly options: RenderOptions,
  ) {
    const { kernels } = stage.workspace;
    const divisor = shot.isPerspective ? stage.unit : 1;
    this.screenFromStage = multiply(screenFromView(shot, viewport), stage.viewFromStage).map(
      (entry) => entry / divisor,
    );
    this.passes = passesOf(options.samples, options.filter);
    this.findVisible = prepareVisibility(options.visibility, stage);
    const screenFromWorld = multiply(this.screenFromStage, stage.stageFromWorld);
    const boxes = stage.instances.map((instance) => screenBoxOf(instance.box, screenFromWorld));
    const spanOf = ({ left, top, right, bottom }: Box): number => Math.sqrt((right - left) * (bottom - top)) || 0;
    this.radii = stage.instances.map((instance, i) =>
      instance.mesh.kind === 'triangles' ? 0 : markRadius(instance, options.scale, spanOf(boxes[i])),
    );
    const isFew = boxes.length <= MOST_MEASURED && stage.triangleCount <= MOST_MEASURED_TRIANGLES;
    this.wideBoxes = boxes.map((box, i) => inflate(box, this.radii[i] + 2));
    this.boxes = stage.instances.map((instance, i) => {
      const isMeasured = isFew && boxes[i] !== EVERYWHERE && boxes[i] !== NOWHERE;
      const outline = isMeasured && stage.world.extentsOf(instance, screenFromWorld);
      const box = outline && boxAround([outline.min, outline.max].map(([x, y]) => [x, y]));
      return box && box.right < Infinity ? inflate(box, this.radii[i] + 2) : this.wideBoxes[i];
    });

    const longestSide = Math.max(viewport.right - viewport.left, viewport.bottom - viewport.top);
    const isTraced = options.visibility === 'raytrace';
    prepareLighting(
      stage,
      options,
      longestSide > 512 ? 2048 : longestSide > 256 ? 1280 : 1024,
      isTraced,
      options.output === Output.Depth,
    );
    prepareOcclusion(stage, options.occlusion);
    const seesBackground = isTraced || stage.instances.some(({ material }) => material.transmission);
    const painted = options.hasPaintedBackground && seesBackground ? buffer : undefined;
    // Among its own lights and on its own ground, a scene is out of doors, and not in the studio.
    const isSky = isTraced && Boolean(options.lights) && !options.environment && hasOwnGround(stage);
    useBackground(stage, options.background, painted, this.screenFromStage, isSky);
    const { min, max } =
      options.output === Output.Depth ? stage.world.extents(stage.stageFromWorld) : { min: [0, 0, 0], max: [0, 0, 0] };
    const nearest = Math.min(max[2], 0);
    const slope = (1 - FARTHEST_GREY) / Math.max(1e-4, nearest - min[2]);
    kernels.setOutput(options.output, 1 - slope * nearest, slope);
  }

  draw(divide?: Divide): void {
    const { instances, workspace } = this.stage;
    const { visibility, output, background } = this.options;
    const areaOf = (list: StagedInstance[], boxes = this.boxes): Box =>
      intersection(
        intersection(this.viewport, this.buffer.box),
        roundOut(list.map(({ index }) => boxes[index]).reduce(union, NOWHERE)),
      );
    const glass =
      visibility === 'raytrace' || output !== Output.Color
        ? []
        : instances.filter(({ material }) => bendsLight(material));
    workspace.kernels.setBackdrop(0, 0, 0, 0, false);
    if (!isEmpty(areaOf(glass))) {
      const side = Math.max(this.viewport.right - this.viewport.left, this.viewport.bottom - this.viewport.top);
      const backdrop = new Framebuffer(
        workspace,
        intersection(this.viewport, roundOut(inflate(areaOf(glass, this.wideBoxes), side * BACKDROP_MARGIN))),
      );
      const others = instances.filter(({ material }) => !bendsLight(material));
      this.drawArea(intersection(areaOf(others), backdrop.box), others, backdrop);
      useBackdrop(backdrop, this.screenFromStage, side, background[3] < 1 && !this.options.hasPaintedBackground);
    }
    this.drawArea(areaOf(instances), instances, this.buffer, divide);
  }

  private drawArea(area: Box, instances: StagedInstance[], buffer: Framebuffer, divide = undivided): void {
    const draw = (tile: Box): void => {
      if (this.stage.workspace.scoped(() => this.drawTile(tile, instances, buffer))) return;
      if (tile.right - tile.left === 1 && tile.bottom - tile.top === 1)
        throw overFixedLimit('translucent layers in one pixel', MOST_FRAGMENTS + 1, MOST_FRAGMENTS);
      for (const half of halvesOf(tile)) draw(half);
    };
    const tiles = tilesOf(area, this.options.visibility === 'raytrace');
    for (const index of divide(buffer.partsAt(tiles))) draw(tiles[index]);
  }

  /** False if the tile has too many fragments, and has been left untouched. */
  private drawTile(inner: Box, all: StagedInstance[], buffer: Framebuffer): boolean {
    const { workspace } = this.stage;
    const { kernels } = workspace;
    const { filter, visibility } = this.options;
    const apron = filter === 'box' ? 0 : 1;
    const tile = inflate(inner, apron);
    const [width, height] = [tile.right - tile.left, tile.bottom - tile.top];
    const tileFromStage = multiply(translation([-tile.left, -tile.top, 0]), this.screenFromStage);
    const instances = all.filter(({ index }) => !isEmpty(intersection(this.boxes[index], tile)));
    const sums = apron || this.passes.length > 1 ? kernels.allocateZeroed((width + 2) * (height + 2) * 16) : 0;
    this.stage.project(tileFromStage);
    const eye = transformPoint(invert(this.stage.viewFromStage) as Mat4, [0, 0, 0]);
    aimRays(workspace, tileFromStage, this.shot.isPerspective ? times(eye, -1) : undefined);
    const isTraced = visibility === 'raytrace';
    const isLayered = (instance: StagedInstance): boolean =>
      instance.mesh.kind === 'lines' || (instance.isTranslucent && !(isTraced && instance.mesh.kind === 'triangles'));
    const [solids, layers] = [instances.filter((instance) => !isLayered(instance)), instances.filter(isLayered)];
    const drawPass = (pass: Pass): boolean => {
      const samples = kernels.beginTile(width, height, workspace.upload(pass.offsets));
      this.findVisible(
        solids.filter(({ mesh }) => mesh.kind === 'triangles'),
        { samples, width, height, pass, tileFromStage },
      );
      for (const instance of solids) if (instance.mesh.kind === 'points') this.drawPoints(instance);
      if (layers.length) kernels.beginFragments(MOST_FRAGMENTS);
      for (const instance of layers) {
        if (instance.mesh.kind === 'triangles') kernels.drawTriangles(instance.index, false);
        else if (instance.mesh.kind === 'points') this.drawPoints(instance);
        else
          workspace.scoped(() =>
            drawLines(
              workspace,
              instance,
              multiply(tileFromStage, this.stage.stageFromWorld),
              boxAt(0, 0, width, height),
              this.radii[instance.index],
            ),
          );
        if (kernels.areFragmentsFull()) return false;
      }
      kernels.beginResolve(isTraced ? pass.count : 0);
      if (sums) kernels.accumulateTile(sums, workspace.upload(pass.weights));
      else kernels.resolveTile(buffer.surface, tile.left, tile.top);
      return true;
    };
    if (!this.passes.every((pass) => workspace.scoped(() => drawPass(pass)))) return false;
    if (sums) kernels.writeSums(sums, buffer.surface, tile.left, tile.top, apron);
    return true;
  }

  /** A point is lifted towards the eye by its own radius, as if it were a ball. */
  private drawPoints({ index }: StagedInstance): void {
    const { window, near, far, isPerspective } = this.shot;
    const size = (this.radii[index] * (window.top - window.bottom)) / (this.viewport.bottom - this.viewport.top);
    this.stage.workspace.kernels.drawPoints(
      index,
      this.radii[index],
      (size * (isPerspective ? near : 1)) / (far - near),
      isPerspective ? size : 0,
    );
  }
}

/** Draws over what the buffer holds. `helpers` are drawn too, but cast no shadows. With `divide`, this thread may lack some tiles. */
export function render(
  world: InstanceSet,
  helpers: InstanceSet | undefined,
  shot: Shot,
  viewport: Box,
  buffer: Framebuffer,
  options: RenderOptions,
  divide?: Divide,
): void {
  world.resources.scoped(() =>
    new Renderer(new Stage(world, helpers, shot.viewFromWorld, shot.near), shot, viewport, buffer, options).draw(
      divide,
    ),
  );
}
