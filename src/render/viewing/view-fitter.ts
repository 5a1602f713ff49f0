// Measures a world over all of its frames, so that one framing holds for each, and then sets up any frame's shots.
import type { Label, Section } from '../../../schemas/scene.js';
import { type Bounds, boundsAround, centerOf, cornersOf, joinBounds, NO_BOUNDS } from '../../geometry/3d/bounds.js';
import { IDENTITY, type Mat4, multiply, rotation, transformPoint, translation } from '../../geometry/3d/mat4.js';
import { subtract, times } from '../../geometry/3d/vec3.js';
import { shadowCatcher } from '../3d/floor.js';
import { type GroundShadow, groundShadow } from '../3d/ground-shadow.js';
import { InstanceSet } from '../3d/instance-set.js';
import type { Shot, ViewWindow } from '../3d/projection.js';
import type { ResourceCache } from '../3d/resource-cache.js';
import { boundsOf, type Instance, moved } from '../3d/world.js';
import { type Aim, aimOf } from './camera.js';
import { ENCLOSURE_WARNINGS, type Enclosure, enclosureOf } from './enclosure.js';
import { closedIn, FILL, fittedHeight, fittedWindow, planeFromWorld, shotOf, zoomBetween } from './framing.js';
import { guidesFor } from './guides.js';
import { partedShell } from './outer-shell.js';
import { sectioned } from './sections.js';
import { type Panel, textSizeIn } from './sheet.js';
import { isAnaglyph } from './stereo.js';
import type { WorldView } from './world-view.js';

/** Moving shadows and labels need room beyond the outline. */
const ROOMY_FILL = 0.83;
/** A turn is measured at no more than this many places; the outline grows by under a percent between two. */
const MOST_TURNS_MEASURED = 36;

const aspectOf = ({ box, camera }: Panel): number =>
  (box.right - box.left) / (box.bottom - box.top) / (camera.stereo && !isAnaglyph(camera) ? 2 : 1);

export class ViewFitter {
  /** Of the subject, in every frame together. */
  bounds: Bounds = NO_BOUNDS;
  guides: { instances: Instance[]; labels: Label[] } = { instances: [], labels: [] };
  /** What a camera with no position keeps its distance from. */
  private framed: Bounds = NO_BOUNDS;
  private sections: Section[] = [];
  /** A camera with no position stands where its first field of view puts it. */
  private firstFov: number | undefined;
  private still: InstanceSet | undefined;
  /** The last frame that was posed, before any section cut it. */
  private uncut: Instance[] = [];
  private shadow: GroundShadow | undefined;
  private enclosure: Enclosure | undefined;
  private windows: ViewWindow[] = [];
  private nearness = 1;

  constructor(
    private readonly worldView: WorldView,
    private readonly panels: Panel[],
    private readonly resources: ResourceCache,
    private readonly frames: number,
  ) {}

  async prepare(hasShadow: boolean): Promise<void> {
    const { animation, viewOptions, camera } = this.worldView;
    this.sections = await this.fixedSections();
    let first = await this.instancesAt(0);
    this.firstFov = camera.fov;
    if (!animation) this.still = new InstanceSet(this.resources, first);
    if (this.worldView.opensEnclosure) first = this.openEnclosure(first);
    this.bounds =
      this.still?.bounds ?? (await this.boundsOfFrames((frame) => (frame ? this.instancesAt(frame) : first)));
    this.guides = guidesFor(viewOptions, this.bounds);
    if (this.enclosure?.kind === 'room') this.guides.instances.push(...this.enclosure.opened);
    this.framed = this.withAnnotations(this.bounds);
    if (this.still && hasShadow) this.shadow = groundShadow(this.still);
    await closedIn(animation ? undefined : camera.fov, async (nearness) => {
      this.nearness = nearness;
      await this.fit();
      return { aim: this.aim(this.panels[0], 0), window: this.windows[0] };
    });
  }

  /** Of all that stands on the floor. */
  get standing(): Bounds {
    return this.enclosure?.kind === 'room' ? this.framed : this.bounds;
  }

  /** Poses a frame, and lends its world. */
  async withWorld<T>(frame: number, use: (world: InstanceSet) => T): Promise<T> {
    const instances = this.still ? [] : await this.instancesAt(frame);
    return this.resources.scoped(() => use(this.still ?? new InstanceSet(this.resources, instances)));
  }

  helpersFor(world: InstanceSet, hasShadow: boolean): InstanceSet {
    const hasFloor = this.worldView.viewOptions.floor !== undefined;
    return new InstanceSet(this.resources, [
      ...(hasShadow ? [hasFloor ? shadowCatcher(this.standing) : (this.shadow ?? groundShadow(world))] : []),
      ...(this.enclosure?.kind === 'dome' ? this.enclosure.opened : []),
      ...this.guides.instances,
    ]);
  }

  /** How the turntable has turned the world by a frame, or with a negative frame how to turn it back. */
  turnAt(frame: number): Mat4 {
    const { turntable } = this.worldView.viewOptions;
    const middle = centerOf(this.bounds);
    return turntable
      ? multiply(translation(middle), rotation([0, 1, 0], (360 * frame) / turntable), translation(times(middle, -1)))
      : IDENTITY;
  }

  /** Of a frame's whole subject, with what sections have cut away, as the turntable has turned it. */
  turnedBounds({ instances, bounds }: InstanceSet, frame: number): Bounds {
    if (!this.worldView.viewOptions.turntable && !this.sections.length) return bounds;
    return boundsOf(moved(this.sections.length ? this.uncut : instances, this.turnAt(frame)));
  }

  shot(index: number, frame: number, seen: InstanceSet[]): Shot {
    const panel = this.panels[index];
    const aim = this.aim(panel, frame);
    const corners = [
      ...seen.flatMap(({ bounds, instances }) => (instances.length ? cornersOf(bounds) : [])),
      ...this.labelPoints(),
    ];
    const { min, max } = boundsAround(corners.map((corner) => transformPoint(aim.viewFromWorld, corner)));
    const { zoom = 1, fov } = this.worldView.camera;
    return shotOf(
      aim,
      aim.window ?? this.windows[index],
      aim.isPerspective && !aim.window && fov && this.firstFov ? zoom * zoomBetween(this.firstFov, fov) : zoom,
      corners.length ? [-max[2], -min[2]] : [1, 2],
    );
  }

  private labelPoints(): Label['position'][] {
    return [...(this.worldView.labels ?? []), ...this.guides.labels].map((label) => label.position);
  }

  /** A frame in which nothing is left has no say. */
  private async boundsOfFrames(instancesAt: (frame: number) => Promise<Instance[]> | Instance[]): Promise<Bounds> {
    const all: Bounds[] = [];
    for (let frame = 0; frame < this.frames; frame++) {
      const posed = await instancesAt(frame);
      const { instances, bounds } = this.resources.scoped(() => new InstanceSet(this.resources, posed));
      if (instances.length) all.push(bounds);
    }
    return all.length ? all.reduce(joinBounds) : boundsAround([[0, 0, 0]]);
  }

  /** Each label is joined with its mirror image, so that the centre, at which a camera aims, stays where it is. */
  private withAnnotations(bounds: Bounds): Bounds {
    const { instances } = this.guides;
    const guided = instances.length
      ? this.resources.scoped(() => joinBounds(bounds, new InstanceSet(this.resources, instances).bounds))
      : bounds;
    const points = (this.worldView.labels ?? []).map(({ position }) => position);
    const mirrored = points.map((point) => subtract(times(centerOf(guided), 2), point));
    return joinBounds(guided, boundsAround([...points, ...mirrored]));
  }

  /** A plane with no point stays at the centre of all frames, and does not follow what moves. */
  private async fixedSections(): Promise<Section[]> {
    const { sections = [], animation, pose } = this.worldView;
    if (!animation || sections.every(({ point }) => point)) return sections;
    const middle = centerOf(await this.boundsOfFrames(pose));
    return sections.map(({ point = [...middle], ...section }) => ({ ...section, point }));
  }

  /** Gives the first frame's subject. */
  private openEnclosure(first: Instance[]): Instance[] {
    const { resources, still } = this;
    const parted = still && partedShell(still);
    const parts = parted ?? first;
    this.enclosure = resources.scoped(() => enclosureOf(still && !parted ? still : new InstanceSet(resources, parts)));
    if (this.enclosure) this.worldView.context.warnings.add('enclosed_model', ENCLOSURE_WARNINGS[this.enclosure.kind]);
    if (!this.enclosure?.shell.length) return first;
    const subject = this.withoutShell(parts);
    if (still) this.still = new InstanceSet(resources, subject);
    return subject;
  }

  private withoutShell(instances: Instance[]): Instance[] {
    const shell = this.enclosure?.shell ?? [];
    const isAlike = (a: Instance, b: Instance): boolean =>
      a.mesh.positions === b.mesh.positions &&
      a.mesh.indices === b.mesh.indices &&
      `${a.worldFromMesh}` === `${b.worldFromMesh}`;
    return shell.length ? instances.filter((instance) => !shell.some((part) => isAlike(part, instance))) : instances;
  }

  private async instancesAt(frame: number): Promise<Instance[]> {
    const { pose, context } = this.worldView;
    const posed = this.withoutShell(await pose(frame));
    if (!this.sections.length) return posed;
    this.uncut = posed;
    const { instances, boxes, bounds } = this.resources.scoped(() => new InstanceSet(this.resources, posed));
    return sectioned(instances, boxes, bounds, this.sections, context);
  }

  private aim(panel: Panel, frame: number): Aim {
    const { camera, view } = panel;
    const aim = aimOf(
      view || camera.position ? camera : { ...camera, fov: this.firstFov },
      view ? this.bounds : this.framed,
      aspectOf(panel),
      this.worldView.context.warnings,
      this.nearness,
    );
    return { ...aim, viewFromWorld: multiply(aim.viewFromWorld, this.turnAt(frame)) };
  }

  private async fit(): Promise<void> {
    const { panels, worldView } = this;
    const { viewOptions } = worldView;
    let aims = panels.map((panel) => this.aim(panel, 0));
    const outlines = panels.map(() => NO_BOUNDS);
    const measured = worldView.animation ? this.frames : Math.min(this.frames, MOST_TURNS_MEASURED);
    for (let step = 0; step < measured && aims.some((aim) => !aim.window); step++) {
      const frame = (step * this.frames) / measured;
      await this.withWorld(frame, (world) => {
        aims = panels.map((panel) => this.aim(panel, frame));
        const guides = new InstanceSet(this.resources, this.guides.instances);
        for (const [i, matrix] of aims.map(planeFromWorld).entries()) {
          // The dimensions of a sheet span what has been cut away too.
          const whole =
            viewOptions.views === 'sheet' && this.uncut.length && panels[i].view !== 'isometric'
              ? cornersOf(boundsOf(this.uncut))
              : [];
          const points = [...whole, ...this.labelPoints(), ...(this.shadow?.rim ?? [])];
          const labels = boundsAround(points.map((point) => transformPoint(matrix, point)));
          outlines[i] = [outlines[i], world.extents(matrix), guides.extents(matrix), labels].reduce(joinBounds);
        }
      });
    }
    const heights = panels.map((panel, i) => {
      const { left, top, right, bottom } = panel.box;
      const margins = textSizeIn(panel.box) * (viewOptions.views === 'sheet' ? 6.2 : 4.6);
      const fill = panel.view
        ? Math.max(0.3, 1 - margins / Math.min(right - left, bottom - top))
        : (viewOptions.shadow && !this.shadow) || worldView.labels?.length
          ? ROOMY_FILL
          : FILL;
      return fittedHeight(aims[i], outlines[i], aspectOf(panel), fill);
    });
    this.windows = panels.map(
      (panel, i) => aims[i].window ?? fittedWindow(aims[i], outlines[i], aspectOf(panel), Math.max(...heights)),
    );
  }
}
