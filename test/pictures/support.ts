import { renderHtml, renderSvg } from '../../src/index.js';

/** Gives each source the function that draws it. */
export const casesOf = (draw, sources) =>
  Object.fromEntries(Object.entries(sources).map(([name, source]) => [name, () => draw(source)]));

export const svgCases = (sources) =>
  casesOf(
    (content) =>
      renderSvg(`<svg xmlns="http://www.w3.org/2000/svg" width="120" height="90" font-size="16">${content}</svg>`, {
        background: 'white',
      }),
    sources,
  );

const STYLE = `<style>
  body { margin: 6px; font: 13px sans-serif; background: white }
  b { display: block; min-width: 16px; min-height: 16px; background: teal; color: white; font-weight: normal }
  b:nth-of-type(3n + 2) { background: tomato }
  b:nth-of-type(3n) { background: goldenrod }
</style>`;

/** A `b` is a coloured block. */
export const htmlCases = (sources) =>
  casesOf((content) => renderHtml(`<!doctype html>${STYLE}${content}`, { width: 160, height: 110 }), sources);

/** Two pixels by two: red and green over blue and yellow. */
export const QUARTERS =
  'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAIAAAACCAIAAAD91JpzAAAACXBIWXMAAAPoAAAD6AG1e1JrAAAAFklEQVQImWP4z8DAsICBgYHh//87DAAbUgR6Owz+0AAAAABJRU5ErkJggg==';
