// How a Markdown document looks, on a screen and on paper.
import type { ThemeName } from '../../../schemas/query.js';
import { PALETTES } from '../theme/palette.js';

/** The rules are in a layer, so that any style in the document itself wins. */
export function styleSheetOf(theme: ThemeName): string {
  const { background, surface, border, text, mutedText, series, tint, fontFamily } = PALETTES[theme];
  const isDark = theme === 'dark';
  // The hues of a chart are too pale for small text on white.
  const [blue, orange, teal, red, purple, yellow, , green] = series.map((hue) =>
    isDark ? hue : `color-mix(in srgb, ${hue} 76%, black)`,
  );
  const tinted = (hue: string): string => `color-mix(in srgb, ${hue} ${Math.round(tint * 60)}%, ${background})`;
  const alerts = Object.entries({ note: blue, tip: green, important: purple, warning: yellow, caution: red }).map(
    ([kind, hue]) => `.alert.${kind} { border-color: ${hue}; background: ${tinted(hue)} }
.${kind} > .alert-title { color: ${hue} }`,
  );
  // A light document has none, so that it lies on the background that the request asks for.
  const paper = isDark ? `background: ${background};` : '';
  return `@page {
  margin: 20mm 20mm 22mm; ${paper}
  @bottom-center { content: counter(page) " / " counter(pages); font: 9pt ${fontFamily}; color: ${mutedText} }
}
@layer markdown {
html { ${paper} color: ${text}; color-scheme: ${theme}; font: 16px/1.6 ${fontFamily} }
body { max-width: 54rem; margin: 0 auto; padding: 2rem 2.5rem; overflow-wrap: break-word }
p, ul, ol, dl, blockquote, pre, table, figure, details { margin: 0 0 1em }
h1, h2, h3, h4, h5, h6 { margin: 1.5em 0 0.6em; line-height: 1.25; break-after: avoid; break-inside: avoid }
h1 { font-size: 2em }
h2 { font-size: 1.5em; padding-bottom: 0.3em; border-bottom: 1px solid ${border} }
h3 { font-size: 1.2em }
h4, h5, h6 { font-size: 1em }
h5, h6 { color: ${mutedText} }
h6 { font-size: 0.875em }
body > :first-child { margin-top: 0 }
body > :last-child, blockquote > :last-child { margin-bottom: 0 }
p, li, pre { orphans: 2; widows: 2 }
a { color: ${blue} }
hr { margin: 1.75em 0; border: 0; border-top: 1px solid ${border} }
sup, sub { line-height: 0 }
summary, dt { font-weight: bold }

ul, ol { padding-inline-start: 1.75em }
li + li, li > ul, li > ol { margin-top: 0.25em }
li > ul, li > ol { margin-bottom: 0 }
li > p { margin-bottom: 0.5em }
ul > .task { list-style: none }
.task input { width: 0.9em; height: 0.9em; margin: 0; margin-inline-end: 0.5em; font-size: inherit; vertical-align: -0.1em }
ul > .task input { margin-inline-start: -1.4em }

blockquote { padding: 0 1em; border-inline-start: 3px solid ${border}; color: ${mutedText} }
.alert { padding: 0.7em 1em; color: inherit; break-inside: avoid }
.alert-title { margin-bottom: 0.2em; font-weight: bold; break-after: avoid }
${alerts.join('\n')}

table { border-collapse: collapse; font-size: 0.94em; line-height: 1.45 }
th, td { padding: 0.45em 0.8em; border: 1px solid ${border} }
th { background: ${surface} }
th:not([align]) { text-align: start }
td a, td code { overflow-wrap: anywhere }
tr, img, figure { break-inside: avoid }

img { max-width: 100% }
img[width][height] { height: auto }
.formula { text-align: center }
.formula img { object-fit: contain }
.drawn img { display: block; margin: 0 auto }

code, kbd, samp, pre { font-family: monospace; font-size: 0.875em }
code, kbd { padding: 0.1em 0.3em; border-radius: 4px; background: color-mix(in srgb, ${border} 40%, transparent) }
kbd { border: 1px solid ${border}; border-bottom-width: 2px }
pre { padding: 0.9em 1.1em; border: 1px solid ${border}; border-radius: 6px; background: ${surface}; line-height: 1.5 }
pre { white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; direction: ltr }
pre code { padding: 0; background: none; font-size: 1em; overflow-wrap: inherit }
.hljs-comment, .hljs-quote { color: ${mutedText}; font-style: italic }
.hljs-keyword, .hljs-doctag, .hljs-template-tag { color: ${purple} }
.hljs-string, .hljs-regexp, .hljs-addition, .hljs-code { color: ${green} }
.hljs-number, .hljs-literal, .hljs-symbol, .hljs-bullet, .hljs-variable, .hljs-template-variable { color: ${orange} }
.hljs-title, .hljs-section, .hljs-attr, .hljs-attribute, .hljs-link { color: ${blue} }
.hljs-type, .hljs-built_in, .hljs-meta, .hljs-selector-class, .hljs-selector-id { color: ${teal} }
.hljs-name, .hljs-selector-tag, .hljs-deletion { color: ${red} }
.hljs-subst { color: ${text} }
.hljs-section, .hljs-strong { font-weight: bold }
.hljs-emphasis { font-style: italic }

.footnote-ref a { text-decoration: none }
.footnotes-sep { margin-bottom: 1em; break-after: avoid }
.footnotes { color: ${mutedText}; font-size: 0.875em }

@media print {
  html { font-size: 10.5pt }
  body { max-width: none; padding: 0 }
  .drawn img { max-height: 90vh; object-fit: contain }
}
}`;
}
