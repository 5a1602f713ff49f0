import type { PrimSpec, Value } from './layer.js';

/** One layer's word on a prim. */
export interface Opinion {
  spec: PrimSpec;
  /** The side file that it is in, unless that is the model itself. */
  file?: string;
  /** The layers in which its references to prims are looked up. */
  stack: Opinion[];
  /** From a path in its layer to the same place on the stage. */
  toStage(path: string): string;
}

/** A prim as the layers compose it: the strongest opinion wins. */
export class Prim {
  readonly children: Prim[] = [];
  readonly type: string;

  constructor(
    readonly path: string,
    readonly opinions: Opinion[],
    readonly parent?: Prim,
  ) {
    this.type = this.metadata('typeName').texts?.[0] ?? '';
  }

  metadata(field: string): Value {
    return this.opinions.find(({ spec }) => spec.fields.has(field))?.spec.fields.get(field)?.() ?? {};
  }

  has(property: string): boolean {
    return this.opinionOn(property, ['default', 'timeSamples']) !== undefined;
  }

  /** The first of these fields that the strongest opinion has. By default, that is the value at rest or else at the start. */
  value(property: string, fields = ['default', 'timeSamples']): Value & { from?: Opinion } {
    const from = this.opinionOn(property, fields);
    const given = from?.spec.properties.get(property);
    return { ...fields.map((field) => given?.get(field)).find(Boolean)?.(), from };
  }

  numbers(property: string): Float64Array | undefined {
    const { numbers } = this.value(property);
    return numbers?.length ? numbers : undefined;
  }

  number(property: string): number | undefined {
    return this.numbers(property)?.[0];
  }

  text(property: string, field?: string): string | undefined {
    return this.value(property, field ? [field] : undefined).texts?.[0];
  }

  /** Where a relationship or a connection leads, on the stage. */
  targets(property: string): string[] {
    const { paths = [], from } = this.value(property, ['targetPaths', 'connectionPaths']);
    return paths.map((path) => from?.toStage(path) ?? path);
  }

  /** Itself, or the nearest prim above, that says anything of the property. */
  holderOf(property: string): Prim | undefined {
    return this.opinionOn(property, ['default', 'timeSamples', 'targetPaths']) ? this : this.parent?.holderOf(property);
  }

  private opinionOn(property: string, fields: string[]): Opinion | undefined {
    return this.opinions.find(({ spec }) => fields.some((field) => spec.properties.get(property)?.has(field)));
  }
}
