import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Rolldown's plug-in that imports a file's text, for a path that ends in `?raw`. */
export const textImports = {
  name: 'text-imports',
  resolveId: { filter: { id: /\?raw$/ }, handler: (id) => `${require.resolve(id.slice(0, -4))}.text` },
  load: {
    filter: { id: /\.text$/ },
    handler: (id) => ({ code: readFileSync(id.slice(0, -5), 'utf8'), moduleType: 'text' }),
  },
};
