import { QUARTERS, svgCases } from '../support.js';

const STOPS = '<stop stop-color="gold"/><stop offset="1" stop-color="navy"/>';
const filled = (paint) => `${paint}<rect x="10" y="10" width="100" height="70" fill="url(#p)"/>`;
const each = (values, make) => values.map(make).join('');

export const CASES = svgCases({
  'basic-shapes': `<rect x="8" y="8" width="46" height="30" rx="9" fill="teal"/><circle cx="88" cy="24" r="17" fill="tomato"/>
    <ellipse cx="31" cy="66" rx="24" ry="13" fill="gold"/><polygon points="68,82 88,48 108,82" fill="navy"/>`,
  'arc-flags': each(
    ['0 0', '0 1', '1 0', '1 1'],
    (flags, i) =>
      `<path d="M48 33A24 20 0 ${flags} 72 57" fill="none" stroke-width="3" stroke="${['teal', 'tomato', 'gold', 'navy'][i]}"/>`,
  ),
  'smooth-curves':
    '<path d="M10 25Q22 0 35 25T60 25T85 25T110 25M10 65C10 35 60 35 60 65S110 95 110 65" fill="none" stroke="navy" stroke-width="3"/>',
  'fill-rules': each(
    ['nonzero', 'evenodd'],
    (rule, i) => `<path d="M${30 + i * 60} 18l17 52-44-32h54l-44 32z" fill="teal" fill-rule="${rule}"/>`,
  ),
  'line-caps': each(
    ['butt', 'round', 'square'],
    (cap, i) =>
      `<path d="M25 ${20 + i * 25}h70" stroke="teal" stroke-width="16" stroke-linecap="${cap}"/><path d="M25 ${20 + i * 25}h70" stroke="gold"/>`,
  ),
  'line-joins': each(
    ['miter', 'round', 'bevel'],
    (join, i) =>
      `<path d="M${9 + i * 38} 70l13-38 13 38" fill="none" stroke="navy" stroke-width="10" stroke-linejoin="${join}"/>`,
  ),
  'miter-limit': each(
    [10, 2],
    (limit, i) =>
      `<path d="M${20 + i * 55} 80l12-48 12 48" fill="none" stroke="tomato" stroke-width="9" stroke-miterlimit="${limit}"/>`,
  ),
  dashes: `<g fill="none" stroke="navy" stroke-width="4" stroke-dasharray="14 6"><path d="M10 12h100"/><path d="M10 24h100" stroke-dashoffset="7"/>
    <circle cx="60" cy="60" r="22" pathLength="12" stroke-dasharray="0 1" stroke-linecap="round"/></g>`,
  'non-scaling-stroke': each(
    ['none', 'non-scaling-stroke'],
    (effect, i) =>
      `<circle cx="12" cy="${24 + i * 42}" r="9" transform="scale(5 1)" fill="none" stroke="teal" stroke-width="3" vector-effect="${effect}"/>`,
  ),
  'paint-order': each(
    ['fill', 'stroke'],
    (first, i) =>
      `<circle cx="${32 + i * 56}" cy="45" r="18" fill="gold" stroke="navy" stroke-width="14" paint-order="${first}"/>`,
  ),
  markers: `<marker id="a" viewBox="0 0 6 6" refX="3" refY="3" markerWidth="5" markerHeight="5" orient="auto-start-reverse"><path d="M0 0l6 3-6 3z" fill="context-stroke"/></marker>
    <path d="M16 72 45 22l30 46 30-46" fill="none" stroke="tomato" stroke-width="3" style="marker: url(#a)"/>`,
  'linear-gradient': filled(`<linearGradient id="p" x2="1" y2="1">${STOPS}</linearGradient>`),
  'radial-focus': filled(`<radialGradient id="p" fx=".25" fy=".3">${STOPS}</radialGradient>`),
  'spread-methods': each(
    ['pad', 'reflect', 'repeat'],
    (method, i) =>
      `<linearGradient id="${method}" x2=".25" spreadMethod="${method}">${STOPS}</linearGradient><rect x="10" y="${8 + i * 26}" width="100" height="22" fill="url(#${method})"/>`,
  ),
  'turned-pattern': filled(
    '<pattern id="p" width="14" height="14" patternUnits="userSpaceOnUse" patternTransform="rotate(30)"><rect width="7" height="14" fill="teal"/></pattern>',
  ),
  transforms: each(
    ['translate(12 10)', 'translate(84 6) rotate(30)', 'translate(8 54) skewX(30)', 'translate(108 80) scale(-1)'],
    (transform) => `<path d="M0 0h30v9H9v17H0z" fill="navy" transform="${transform}"/>`,
  ),
  'aspect-ratios': each(
    ['xMinYMid meet', 'xMidYMid slice', 'none'],
    (fit, i) =>
      `<rect x="20" y="${6 + i * 28}" width="80" height="22" fill="#ddd"/><svg x="20" y="${6 + i * 28}" width="80" height="22" viewBox="0 0 2 2" preserveAspectRatio="${fit}"><circle cx="1" cy="1" r="1" fill="teal"/></svg>`,
  ),
  'used-symbols': `<symbol id="s" viewBox="0 0 2 2"><path d="M1 0l1 1-1 1-1-1z" fill="currentColor"/></symbol>
    <use href="#s" x="8" y="30" width="30" height="30" color="teal"/><use href="#s" x="45" y="12" width="66" height="66" color="tomato"/>`,
  'style-sheet': `<style>rect { width: 26px; height: 50px; fill: var(--ink, teal) } rect + rect { --ink: tomato } #last { fill: gold }</style>
    <rect x="12" y="20" fill="black"/><rect x="47" y="20"/><rect id="last" x="82" y="20"/>`,
  'pixelated-image': `<image href="${QUARTERS}" x="6" y="20" width="50" height="50"/><image href="${QUARTERS}" x="64" y="20" width="50" height="50" style="image-rendering: pixelated"/>`,
  'ended-animation':
    '<circle cx="20" cy="45" r="14" fill="none" stroke="grey"/><circle cx="20" cy="45" r="14" fill="teal"><animate attributeName="cx" to="100" dur="1s" fill="freeze"/></circle>',
});
