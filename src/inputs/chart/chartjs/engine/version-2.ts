// The entry of the script that scripts/chart-engine.mjs bundles with Chart.js 2. Its plug-ins register themselves.
import '../../sandbox/globals.js';
import './global-chart.js';
import 'chartjs-chart-radial-gauge';
import 'chartjs-plugin-annotation-0';
import 'chartjs-plugin-datalabels-0';
import 'chartjs-plugin-doughnutlabel';
import 'chartjs-plugin-piechart-outlabels';
import Chart from 'chart.js-2';
import type { Palette } from '../../../theme/palette.js';
import type { Fields } from '../../host.js';
import { engineOf } from '../../sandbox/config-engine.js';
import { host } from '../../sandbox/globals.js';
import { drawWith, numberFormatOf, type Override } from './draw.js';

const { global, scale } = Chart.defaults;
const { linear, radialLinear } = Chart.scaleService.defaults;

const themed = ({ background, text, mutedText, border, line }: Palette): Override[] => [
  [global, { defaultFontColor: mutedText }],
  [global.title, { fontColor: text }],
  [global.elements.arc, { borderColor: background }],
  [scale.gridLines, { color: border, zeroLineColor: line }],
  [radialLinear.angleLines, { color: border }],
  [radialLinear.ticks, { backdropColor: `${background}bf` }],
];

const MOST_TICKS = 20_000;

interface Axis {
  min: number;
  max: number;
  options: { ticks: { stepSize?: number; fixedStepSize?: number } };
}

// Version 2 makes every tick that a step asks for.
Object.assign(scale, {
  afterDataLimits({ min, max, options: { ticks } }: Axis): void {
    const count = (max - min) / (ticks.fixedStepSize || ticks.stepSize || Infinity);
    if (count > MOST_TICKS) host.refuseCount('ticks', count, MOST_TICKS, 'Raise stepSize.');
  },
});

export const { parseJson, draw, isReusable } = engineOf((job) => {
  const { config, palette } = job;
  (config.options as Fields).animation = { duration: 0 };
  const callback =
    numberFormatOf(config) ??
    (host.locale && new Intl.NumberFormat(host.locale.tag, { maximumSignificantDigits: 12 }).format);
  const formatted = [linear, radialLinear].map(({ ticks }): Override => [ticks, { callback }]);
  return drawWith(
    {
      create: ({ canvas }, whole) => new Chart(canvas, whole),
      labelMethod: '_drawLabels',
      overrides: [...(palette ? themed(palette) : []), ...(callback ? formatted : [])],
    },
    job,
  );
});
