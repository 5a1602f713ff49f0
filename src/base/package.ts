import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);
// Found through the package's own name, which works from src/ and from dist/ alike.
const manifest = require.resolve('rasterd/package.json');

export const VERSION: string = require(manifest).version;
/** Of a library that the build takes in. */
export const pinnedVersion = (name: string): string => require(manifest).devDependencies[name];
export const packageFile = (path: string): string => join(dirname(manifest), path);
