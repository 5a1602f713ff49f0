// Installs and builds, each only if its inputs have changed. It uses nothing but Node, so it runs on a fresh clone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const filesIn = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesIn(join(path, name))) : [path];

function fingerprint(paths) {
  const hash = createHash('sha1');
  const sources = paths.flatMap(filesIn).filter((file) => !/kernels.(exports\.d|layouts)\.ts$/.test(file));
  for (const file of sources.sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function isInstalled() {
  if (!existsSync('node_modules/.package-lock.json')) return false;
  const packagesOf = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;
  const installed = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json')).every(
    ([path, wanted]) => !path || (installed[path] ? installed[path].version === wanted.version : wanted.optional),
  );
}

const run = (command) => execSync(command, { stdio: 'inherit' });

if (!isInstalled()) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');

const stamp = 'dist/.built-from';
const current = fingerprint(['src', 'routes', 'schemas', 'scripts', 'examples', 'tsconfig.json', 'package-lock.json']);
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== current) {
  run('npm run build');
  writeFileSync(stamp, current);
}
