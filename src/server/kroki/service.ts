// All that is under /kroki.
import type { FastifyPluginAsync } from 'fastify';
import { krokiRoutes } from '../../../routes/kroki.js';
import { pinnedVersion, VERSION } from '../../base/package.js';
import { KROKI_LANGUAGES, LANGUAGES } from '../../inputs/languages.js';
import type { Dispatcher } from '../dispatch.js';
import { drawErrors } from './errors.js';

/** To ask Graphviz would load it into the service's own process. A test holds this to it. */
const GRAPHVIZ = '16.1.0';

const versions = {
  kroki: { number: VERSION, build_hash: 'rasterd' },
  ...Object.fromEntries(
    [...KROKI_LANGUAGES].flatMap(([type, name]) => {
      const { library } = LANGUAGES[name];
      return library ? [[type, pinnedVersion(library)]] : [];
    }),
  ),
  graphviz: GRAPHVIZ,
  dot: GRAPHVIZ,
};

export const krokiService: FastifyPluginAsync<{ run: Dispatcher['run'] }> = async (app, { run }) => {
  drawErrors(app, run);
  app.register(krokiRoutes, {
    versions,
    run: (kroki, ...rest) => run({ kroki, query: { format: kroki.format } }, ...rest),
  });
};
