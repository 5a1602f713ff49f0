// What reaches an input of a shader: a constant, or one image or primvar that is scaled and shifted.
import type { ImageMap } from '../../materials/appearance.js';
import type { Layer } from '../layers/layer-stack.js';

export interface TextureSource extends Pick<ImageMap, 'name' | 'transform' | 'wrapU' | 'wrapV' | 'colorSpace'> {
  layer: Layer;
  /** The primvar that holds its coordinates. */
  uvSet?: string;
}

/** Lists have four numbers, and a single number fills all four. */
export interface Signal {
  /** The constant, or what stands in for an image or a primvar that is missing. */
  value?: number[];
  texture?: TextureSource;
  primvar?: string;
  channel?: number;
  scale: number[];
  bias: number[];
  /** Of a normal map. */
  strength?: number;
}

export const filled = (values: ArrayLike<number>): number[] =>
  [0, 1, 2, 3].map((k) => (values.length === 1 ? values[0] : (values[k] ?? 1)));

export const UNCHANGED = { scale: filled([1]), bias: filled([0]) };

export const constant = (...values: number[]): Signal => ({ ...UNCHANGED, value: filled(values) });

export const varies = ({ texture, primvar }: Signal): boolean => Boolean(texture ?? primvar);

export function scaled(signal: Signal, scale: ArrayLike<number>, bias: ArrayLike<number> = [0]): Signal {
  const [gains, shifts] = [filled(scale), filled(bias)];
  const moved = (values: number[]): number[] => values.map((value, k) => value * gains[k] + shifts[k]);
  return {
    ...signal,
    value: signal.value && moved(signal.value),
    scale: signal.scale.map((value, k) => value * gains[k]),
    bias: moved(signal.bias),
  };
}

export function channelOf(signal: Signal, channel: number): Signal {
  const own = (values: number[]): number[] => filled([values[channel] ?? 0]);
  const { value, scale, bias } = signal;
  return {
    ...signal,
    channel: signal.channel ?? channel,
    value: value && own(value),
    scale: own(scale),
    bias: own(bias),
  };
}

/** These three give nothing if more than one of their operands varies. */
export function product(a: Signal, b: Signal): Signal | undefined {
  const [signal, other] = varies(b) ? [b, a] : [a, b];
  return varies(other) || !other.value ? undefined : scaled(signal, other.value);
}

export function sum(a: Signal, b: Signal): Signal | undefined {
  const [signal, other] = varies(b) ? [b, a] : [a, b];
  return varies(other) || !other.value ? undefined : scaled(signal, [1], other.value);
}

export function mixed(from: Signal, to: Signal, share: Signal): Signal | undefined {
  if (varies(share)) {
    const span = varies(from) || varies(to) ? undefined : sum(to, scaled(from, [-1]));
    return span?.value && scaled(share, span.value, from.value);
  }
  const shares = share.value ?? UNCHANGED.bias;
  if (shares[0] === 0 || shares[0] === 1) return shares[0] ? to : from;
  return sum(
    scaled(
      from,
      shares.map((each) => 1 - each),
    ),
    scaled(to, shares),
  );
}
