// The entry of the script that scripts/chart-engine.mjs bundles with Chart.js 4.
import '../../sandbox/globals.js';
import 'chartjs-adapter-moment';
import { Chart, type ChartConfiguration, type ChartItem, registerables } from 'chart.js';
import annotation from 'chartjs-plugin-annotation';
import datalabels from 'chartjs-plugin-datalabels';
import type { Palette } from '../../../theme/palette.js';
import type { Fields } from '../../host.js';
import { engineOf } from '../../sandbox/config-engine.js';
import { host } from '../../sandbox/globals.js';
import { drawWith, numberFormatOf, type Override } from './draw.js';
import { PathRecorder } from './path-recorder.js';

Chart.register(...registerables, annotation, datalabels);
// Only a curved annotation needs it. Chart.js has already seen that there is none.
Reflect.set(globalThis, 'Path2D', PathRecorder);

const { defaults } = Chart;

const themed = ({ background, text, mutedText, border, line }: Palette): Override[] => [
  [defaults, { color: mutedText, borderColor: border }],
  [defaults.plugins.title, { color: text }],
  [defaults.elements.arc, { borderColor: background }],
  [defaults.scale.ticks, { backdropColor: `${background}bf` }],
  [Reflect.get(defaults.elements, 'lineAnnotation'), { borderColor: line }],
];

export const { parseJson, draw, isReusable } = engineOf((job) => {
  const { config, palette } = job;
  const options = config.options as Fields;
  options.animation = false;
  // Intl would fall back on the machine's locale.
  options.locale =
    Intl.NumberFormat.supportedLocalesOf(String(options.locale ?? host.locale?.tag ?? 'en-US'))[0] ?? 'en-US';
  const callback = numberFormatOf(config);
  const formatted = [defaults.scales.linear, defaults.scales.logarithmic].map(
    ({ ticks }): Override => [ticks, { callback }],
  );
  return drawWith(
    {
      create: ({ canvas }, whole) => new Chart(canvas as unknown as ChartItem, whole as unknown as ChartConfiguration),
      labelMethod: 'drawLabels',
      overrides: [...(palette ? themed(palette) : []), ...(callback ? formatted : [])],
    },
    job,
  );
});
