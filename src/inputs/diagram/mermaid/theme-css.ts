// `themeCSS` was written for labels that were HTML, and for a few classes that have since been renamed.

const RENAMED: [RegExp, string][] = [
  [/(?:\.node\s+)?(?:span)?\.nodeLabel\b(?:\s+p\b)?|(?:\.node\s+)?\.label(?![\w-])(?:\s+text\b)?/g, '.node text'],
  [/\.edgePath\s+(?:\.path|path)\b/g, '.edge > path:not(.marker)'],
  [/#(?!mermaid\b)([\w-]+)/g, '[data-id="$1"]'],
  [/\[id\b/g, '[data-id'],
  [/\.arrowheadPath\b/g, '.marker'],
  [/\.cluster-label\s+(?:span|text)\b/g, '.cluster-label'],
];
/** Mermaid's preprocessor took both kinds. */
const COMMENT = /\/\*.*?(?:\*\/|$)|(?<=^|\s)\/\/[^\n]*/gs;
const RULE = /(?<=^|[{}])([^{}@]+)\{([^{}]*)\}/g;

function forSvg(_: string, written: string, declarations: string): string {
  const selectors = RENAMED.reduce((text, [old, current]) => text.replace(old, current), written).trim();
  const valueIn = (name: string): string | undefined =>
    new RegExp(`(?:^|;)\\s*${name}\\s*:([^;]+)`).exec(declarations)?.[1];
  const [color, background] = [valueIn('color'), valueIn('background(?:-color)?')];
  return [
    `${selectors}{${declarations}}`,
    color ? `text:is(${selectors}), tspan:is(${selectors}), :is(${selectors}) text{fill:${color}}` : '',
    background && selectors.includes('.edgeLabel') ? `.edgeLabel:is(${selectors}) > rect{fill:${background}}` : '',
  ].join('');
}

export function withThemeCss(svg: string, css: unknown): string {
  if (typeof css !== 'string') return svg;
  const sheet = css.replace(COMMENT, '').replace(RULE, forSvg);
  const text = sheet.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ');
  return svg.replace(/<\/svg>\s*$/, () => `<style>${text}</style></svg>`);
}
