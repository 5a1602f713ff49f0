// What the machine, or the container in it, allows.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';

type Read = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The folders of this process's cgroup and of all above it, since each may set a limit. Version 2 names no controller. */
function cgroupFolders(controller: string, read: Read): string[] {
  const memberships = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const path = memberships.find(([, controllers]) => controllers.split(',').includes(controller))?.[2] ?? '';
  const names = path.split('/').filter((name) => name && name !== '..');
  return Array.from({ length: names.length + 1 }, (_, depth) =>
    ['/sys/fs/cgroup', controller, ...names.slice(0, depth)].filter(Boolean).join('/'),
  );
}

const leastOf = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));

/** Node 20 counts the host's cores, not the container's quota, so both versions of cgroups are read here. */
export function allowedCpus(read: Read = readOrEmpty, cores = availableParallelism()): number {
  const quotas = [
    ...cgroupFolders('', read).map((folder) => read(`${folder}/cpu.max`)),
    ...cgroupFolders('cpu', read).map((folder) =>
      ['quota', 'period'].map((name) => read(`${folder}/cpu.cfs_${name}_us`)).join(' '),
    ),
  ].map((text) => text.trim().split(/\s+/).map(Number));
  return leastOf([cores, ...quotas.map(([quota, period]) => Math.ceil(quota / period))]);
}

/** Infinity, or a huge number, if there is no limit. */
export function containerMemory(read: Read = readOrEmpty, reported = process.constrainedMemory()): number {
  return leastOf([
    reported,
    ...cgroupFolders('', read).map((folder) => Number(read(`${folder}/memory.max`))),
    ...cgroupFolders('memory', read).map((folder) => Number(read(`${folder}/memory.limit_in_bytes`))),
  ]);
}

/** The container's limit, or else most of the machine's memory. */
export function allowedMemory(container = containerMemory(), machine = totalmem()): number {
  return container && container < machine ? container : Math.floor(machine * 0.8);
}
