// Plug-ins of Chart.js 2 expect it where a script tag would leave it.
import Chart from 'chart.js-2';

Reflect.set(globalThis, 'Chart', Chart);
