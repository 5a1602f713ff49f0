// The tables that the filters' kernels read.
import { TRANSFER_STEPS } from '../../kernels/constants.js';
import type { Transfer } from './filter.js';

export function transferred(transfer: Transfer | undefined, level: number): number {
  if (!transfer) return level;
  if (transfer.kind === 'gamma') return transfer.amplitude * level ** transfer.exponent + transfer.offset;
  const { values } = transfer;
  const last = values.length - 1;
  if (transfer.kind === 'discrete') return values[Math.min(last, Math.floor(level * values.length))];
  const step = Math.floor(level * last);
  return values[step] + (values[Math.min(last, step + 1)] - values[step]) * (level * last - step);
}

export function transferTable(map: (level: number, channel: number) => number): Float32Array {
  const table = new Float32Array((TRANSFER_STEPS + 1) * 4);
  for (let i = 0; i < table.length; i++) table[i] = Math.min(1e6, map((i >> 2) / TRANSFER_STEPS, i & 3)) || 0;
  return table;
}

const MODULUS = 2 ** 31 - 1;

/** The specification fixes the generator and the order of its draws, so that every viewer shows the same noise. */
export function noiseTables(seed: number): { lattice: Uint8Array; gradients: Float32Array } {
  let state = seed <= 0 ? (-seed % (MODULUS - 1)) + 1 : Math.min(seed, MODULUS - 1);
  const next = (): number => {
    state = (state * 16807) % MODULUS;
    return state;
  };
  const gradients = new Float32Array(256 * 8);
  for (let channel = 0; channel < 4; channel++) {
    for (let i = 0; i < 256; i++) {
      const [x, y] = [(next() % 512) - 256, (next() % 512) - 256];
      const length = Math.hypot(x, y) || 1;
      gradients[i * 8 + channel] = x / length;
      gradients[i * 8 + 4 + channel] = y / length;
    }
  }
  const lattice = Uint8Array.from({ length: 256 }, (_, i) => i);
  for (let i = 255; i > 0; i--) {
    const other = next() % 256;
    [lattice[i], lattice[other]] = [lattice[other], lattice[i]];
  }
  return { lattice, gradients };
}
