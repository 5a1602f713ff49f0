// The objects of an FBX file, with their properties and the connections that make them a graph.
import type { Budget } from '../../../base/limits.js';
import type { Vec3 } from '../../../geometry/3d/vec3.js';
import { asText, childOf, childrenOf, type FbxRecord, textIn, type Value } from './record.js';

type Values = Map<string, Value[]>;

/** The models that hold their own geometry in version 6. */
const SHAPED = /^(Mesh|Line|Patch|Nurb|NurbsCurve|(Trim)?NurbsSurface)$/;

function valuesIn(record: FbxRecord | undefined): Values {
  const newer = childOf(record, 'Properties70');
  const list = (newer ?? childOf(record, 'Properties60'))?.children ?? [];
  return new Map(list.map(({ values }) => [asText(values[0]), values.slice(newer ? 4 : 3)]));
}

export class FbxObject {
  /** Whether it is of version 6, where objects have no numbers, and are known by their names. */
  readonly isOld: boolean;
  readonly id: string;
  /** Such as `Model` or `Geometry`. */
  readonly type: string;
  /** Such as `Mesh` or `Cluster`. */
  readonly subtype: string;
  /** What is connected to it, in order, each with the property that it drives, if any. */
  readonly sources: { object: FbxObject; property: string }[] = [];
  /** The model that a model hangs from. */
  parent: FbxObject | undefined;
  /** Of a model. */
  geometry: FbxObject | undefined;
  private parsed: Values | undefined;

  constructor(
    readonly record: FbxRecord,
    private readonly template?: Values,
  ) {
    this.type = record.name;
    this.isOld = typeof record.values[0] === 'string';
    this.id = `${record.values[0]}`;
    this.subtype = asText(record.values[this.isOld ? 1 : 2]);
  }

  /** Binary files put the class after the name, and text files before it. */
  get name(): string {
    return asText(this.record.values[this.isOld ? 0 : 1])
      .split('\0', 1)[0]
      .replace(/^\w+::/, '');
  }

  /** The properties that it sets itself, without its template's. */
  get own(): Values {
    this.parsed ??= valuesIn(this.record);
    return this.parsed;
  }

  linked(type: string, subtype?: string): FbxObject[] {
    const objects = this.sources.map(({ object }) => object);
    return objects.filter((object) => object.type === type && (!subtype || object.subtype === subtype));
  }

  number(name: string): number | undefined {
    const [value] = this.property(name);
    return typeof value === 'number' ? value : undefined;
  }

  vector(name: string): Vec3 | undefined {
    const [x, y, z] = this.property(name);
    return typeof x === 'number' && typeof y === 'number' && typeof z === 'number' ? [x, y, z] : undefined;
  }

  text(name: string): string {
    return asText(this.property(name)[0]);
  }

  private property(name: string): Value[] {
    return this.own.get(name) ?? this.template?.get(name) ?? [];
  }
}

export function readObjects(file: FbxRecord, budget: Budget): FbxObject[] {
  const definitions = childrenOf(childOf(file, 'Definitions'), 'ObjectType');
  const templates = new Map(definitions.map((type) => [type.values[0], valuesIn(childOf(type, 'PropertyTemplate'))]));
  const records = childOf(file, 'Objects')?.children.filter(({ name }) => !name.startsWith('Animation')) ?? [];
  budget.spend('elements', records.length);
  const byId = new Map(records.map((record) => [record.values[0], new FbxObject(record, templates.get(record.name))]));
  for (const { values } of childOf(file, 'Connections')?.children ?? []) {
    const [object, target] = [byId.get(values[1]), byId.get(values[2])];
    if (!object || !target) continue;
    target.sources.push({ object, property: asText(values[3]) });
    if (values[0] === 'OO' && object.type === 'Model' && target.type === 'Model') object.parent ??= target;
  }
  const objects = [...byId.values()];
  findGeometries(objects.filter(({ type }) => type === 'Model'));
  return objects;
}

/** In version 6, the instances of a mesh may only give the name of the one that holds it. */
function findGeometries(models: FbxObject[]): void {
  const meshNameOf = ({ record }: FbxObject): string => textIn(record, 'NodeAttributeName');
  const holds = ({ record }: FbxObject): boolean => childOf(record, 'Vertices') !== undefined;
  const holders = new Map(
    models.filter((model) => holds(model) && meshNameOf(model)).map((model) => [meshNameOf(model), model]),
  );
  for (const model of models) {
    const own = model.isOld && SHAPED.test(model.subtype) ? model : undefined;
    model.geometry = holds(model) ? model : (model.linked('Geometry')[0] ?? holders.get(meshNameOf(model)) ?? own);
  }
}
