// What the machine, or the container in it, allows.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Node 20 counts the host's cores, not the container's quota, so both versions of cgroups are read here. */
export function allowedCpus(read = readOrEmpty, cores = availableParallelism()): number {
  const text =
    read('/sys/fs/cgroup/cpu.max') ||
    ['quota', 'period'].map((name) => read(`/sys/fs/cgroup/cpu/cpu.cfs_${name}_us`)).join(' ');
  const [quota, period] = text.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? Math.min(cores, Math.ceil(quota / period)) : cores;
}

/** The container's limit, or else most of the machine's memory. No limit is reported as 0, or as a huge number. */
export function allowedMemory(container = process.constrainedMemory(), machine = totalmem()): number {
  return container && container < machine ? container : Math.floor(machine * 0.8);
}
