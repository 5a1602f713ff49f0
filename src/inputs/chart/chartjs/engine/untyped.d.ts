// Packages that come with no typings, and the part of them that is used.
declare module 'chart.js-2' {
  const Chart: {
    new (canvas: object, config: object): { destroy(): void };
    defaults: {
      global: { title: object; elements: { arc: object } };
      scale: { gridLines: object };
    };
    scaleService: { defaults: Record<string, { ticks: object; angleLines: object }> };
  };
  export default Chart;
}
declare module 'chartjs-adapter-moment';
declare module 'chartjs-chart-radial-gauge';
declare module 'chartjs-plugin-annotation-0';
declare module 'chartjs-plugin-doughnutlabel';
declare module 'chartjs-plugin-piechart-outlabels';
