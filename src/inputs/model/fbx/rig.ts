// Tells what a file shows from what is there only for the animator, which a renderer would not draw.
import type { FbxObject } from './objects.js';

const BONES = /^(Limb|LimbNode|Root)$/;
/** The shapes that Blender's rigs give their bones. */
const WIDGETS = /^WGT[-_]/;

export class Rig {
  readonly exists: boolean;
  private readonly bones: Set<FbxObject>;
  private readonly hiddenByLayer: Set<FbxObject>;

  constructor(objects: FbxObject[]) {
    const clusters = objects.filter(({ type, subtype }) => type === 'Deformer' && subtype === 'Cluster');
    const joints = objects.filter(({ type, subtype }) => type === 'Model' && BONES.test(subtype));
    this.bones = new Set([...joints, ...clusters.flatMap((cluster) => cluster.linked('Model'))]);
    this.exists = this.bones.size > 0;
    const layers = objects.filter((object) => object.subtype === 'DisplayLayer' && object.number('Show') === 0);
    this.hiddenByLayer = new Set(layers.flatMap((layer) => layer.linked('Model')));
  }

  /** 3ds Max's bones are meshes, but a prop that is used as a bone has a material. */
  isControl(model: FbxObject, geometry: FbxObject): boolean {
    const isBare = model.linked('Material').length === 0 && geometry.linked('Deformer', 'Skin').length === 0;
    if (isBare && (this.bones.has(model) || (this.exists && WIDGETS.test(model.name)))) return true;
    return this.hiddenByLayer.has(model) || geometry.number('Primary Visibility') === 0;
  }
}
