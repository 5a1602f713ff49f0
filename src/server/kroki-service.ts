// All that is under /kroki.
import type { FastifyPluginAsync } from 'fastify';
import { krokiRoutes } from '../../routes/kroki.js';
import { pinnedVersion, VERSION } from '../base/package.js';
import type { Dispatcher } from './dispatch.js';
import { drawErrors } from './kroki-errors.js';

/** To ask Graphviz would load it into the service's own process. A test holds this to it. */
const GRAPHVIZ = '16.1.0';

const versions = {
  kroki: { number: VERSION, build_hash: 'rasterd' },
  graphviz: GRAPHVIZ,
  dot: GRAPHVIZ,
  mermaid: pinnedVersion('mermaid'),
  vega: pinnedVersion('vega'),
  vegalite: pinnedVersion('vega-lite'),
};

export const krokiService: FastifyPluginAsync<{ run: Dispatcher['run'] }> = async (app, { run }) => {
  drawErrors(app, run);
  app.register(krokiRoutes, {
    versions,
    run: (kroki, ...rest) => run({ kroki, query: { format: kroki.format } }, ...rest),
  });
};
