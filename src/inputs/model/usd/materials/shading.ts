import type { Appearance, MapRole } from '../../materials/appearance.js';
import type { Prim } from '../prim.js';
import { type Network, numbersOf } from './network.js';
import { constant, mixed, product, type Signal, varies } from './signal.js';

/** A surface in the renderer's terms, before it meets a mesh. */
export interface Shading extends Omit<Appearance, MapRole | 'maps'> {
  signals: Partial<Record<MapRole, Signal>>;
}

/** The inputs of a surface shader. Each takes the value that it has if it is not given. */
export class Inputs {
  constructor(
    readonly shader: Prim,
    private readonly network: Network,
    private readonly names: Record<string, string> = {},
  ) {}

  /** For a shader that has the same inputs under other names. */
  renamed(names: Record<string, string>): Inputs {
    return new Inputs(this.shader, this.network, names);
  }

  given(name: string): Signal | undefined {
    return this.network.input(this.shader, this.names[name] ?? name);
  }

  signal(name: string, ...usual: number[]): Signal {
    const given = this.given(name) ?? constant(...usual);
    return { ...given, value: given.value ?? constant(...usual).value };
  }

  /** For an input that the renderer has no map for. */
  number(name: string, usual: number): number {
    const signal = this.signal(name, usual);
    if (varies(signal)) this.leaveOut(name);
    return signal.value?.[0] ?? usual;
  }

  color(name: string, usual: number): [number, number, number] {
    const [red, green = red, blue = red] = numbersOf(this.shader, this.names[name] ?? name, usual);
    return [red, green, blue];
  }

  /** If both vary, the weight is left out. */
  weighted(signal: Signal, weight: string, usual: number): Signal {
    const factor = this.signal(weight, usual);
    if (!varies(factor) && factor.value?.[0] === 0) return factor;
    return product(signal, factor) ?? this.without(weight, signal);
  }

  mixed(from: Signal, to: Signal, weight: string): Signal {
    return mixed(from, to, this.signal(weight, 0)) ?? this.without(weight, from);
  }

  leaveOut(name: string): void {
    this.network.leaveOut(this.names[name] ?? name);
  }

  private without(name: string, signal: Signal): Signal {
    this.leaveOut(name);
    return signal;
  }
}
