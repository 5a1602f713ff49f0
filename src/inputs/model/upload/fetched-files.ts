// The side files that a model names by URL, or that lie beside the address that it was fetched from.
import type { Resources } from '../../../base/resources.js';
import type { SideFiles } from '../model.js';

/** Exporters write paths of their own machine, of which only the file's name is of use. */
const ON_A_DISK = /^([a-z]:\/|file:|\/(home|users|tmp|mnt|volumes)\/)/i;

export function addressOfSideFile(resources: Resources, path: string, namedBy?: string): string | undefined {
  if (!resources.mayFetch) return undefined;
  const name = path
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .replaceAll('\\', '/')
    .replaceAll('#', '%23');
  const base = namedBy === undefined ? undefined : addressOfSideFile(resources, namedBy);
  return resources.addressOf(ON_A_DISK.test(name) ? name.slice(name.lastIndexOf('/') + 1) : name, base);
}

export const withFetchedFiles = (others: SideFiles | undefined, resources: Resources): SideFiles => ({
  find(path, namedBy) {
    const address = addressOfSideFile(resources, path, namedBy);
    return address ? resources.find(address)?.bytes : others?.find(path, namedBy);
  },
});
