// How HTML's elements look before any style sheet of the author's. The measures are those of Chromium.
import { Budget } from '../../base/limits.js';
import { Warnings } from '../../base/warnings.js';
import { Sheets } from './sheets.js';

const SHEET = `
html, body, div, p, address, article, aside, blockquote, center, dd, details, dialog, dir, dl, dt, fieldset, figcaption, figure,
footer, form, h1, h2, h3, h4, h5, h6, header, hgroup, hr, legend, listing, main, menu, nav, ol, optgroup, option, plaintext, pre,
search, section, summary, ul, xmp { display: block }
area, base, basefont, datalist, head, link, meta, noembed, noframes, param, rp, script, source, style, template, title, track,
[hidden], dialog:not([open]), [popover], audio:not([controls]), details:not([open]) > :not(summary:first-of-type) { display: none }
input[type=hidden] { display: none !important }
slot { display: contents }
body { margin: 8px }
p, dl, blockquote, figure, listing, plaintext, pre, xmp, dir, menu, ol, ul { margin-block: 1em }
blockquote, figure { margin-inline: 40px }
dd { margin-inline-start: 40px }
center { text-align: -webkit-center }
h1 { font-size: 2em; margin-block: .67em }
h2 { font-size: 1.5em; margin-block: .83em }
h3 { font-size: 1.17em; margin-block: 1em }
h4 { margin-block: 1.33em }
h5 { font-size: .83em; margin-block: 1.67em }
h6 { font-size: .67em; margin-block: 2.33em }
h1, h2, h3, h4, h5, h6, th { font-weight: bold }
b, strong { font-weight: bolder }
address, cite, dfn, em, i, var { font-style: italic }
code, kbd, listing, plaintext, pre, samp, tt, xmp { font-family: monospace }
listing, plaintext, pre, xmp { white-space: pre }
nobr { white-space: nowrap }
big { font-size: larger }
small, sub, sup { font-size: smaller }
sub { vertical-align: sub }
sup { vertical-align: super }
rt { font-size: 50%; vertical-align: super }
ins, u { text-decoration: underline }
del, s, strike { text-decoration: line-through }
abbr[title], acronym[title] { text-decoration: underline dotted }
a:any-link { color: LinkText; text-decoration: underline }
mark { background-color: Mark; color: MarkText }
q::before { content: open-quote }
q::after { content: close-quote }
[dir], bdi, output { unicode-bidi: isolate }
bdo, bdo[dir] { unicode-bidi: isolate-override }
hr { margin: .5em auto; border: 1px inset; color: gray; overflow: hidden }
dir, menu, ol, ul { padding-inline-start: 40px; list-style-type: disc }
ol { list-style-type: decimal }
li { display: list-item }
:is(dir, menu, ol, ul) ul { list-style-type: circle }
:is(dir, menu, ol, ul) :is(dir, menu, ol, ul) ul { list-style-type: square }
:is(dir, menu, ol, ul) ul, :is(dir, menu, ol, ul) ol { margin-block: 0 }
details > summary:first-of-type { display: list-item; counter-increment: list-item 0; list-style: disclosure-closed inside }
details[open] > summary:first-of-type { list-style-type: disclosure-open }
dialog { position: absolute; inset-inline: 0; width: fit-content; height: fit-content; margin: auto; border: solid; padding: 1em; background: Canvas; color: CanvasText }
table { display: table; box-sizing: border-box; border-collapse: separate; border-spacing: 2px; border-color: gray; text-indent: 0 }
caption { display: table-caption; text-align: -webkit-center }
colgroup { display: table-column-group }
col { display: table-column }
thead { display: table-header-group }
tbody { display: table-row-group }
tfoot { display: table-footer-group }
tr { display: table-row; vertical-align: inherit }
thead, tbody, tfoot, table > tr { vertical-align: middle }
thead, tbody, tfoot, tr { border-color: inherit }
td, th { display: table-cell; padding: 1px; vertical-align: inherit }
th { text-align: -internal-center }
img, video, canvas { overflow: clip }
video { object-fit: contain }
iframe { border: 2px inset }
fieldset { margin-inline: 2px; padding: .35em .75em .625em; border: 2px groove #efefef; min-width: min-content }
legend { padding-inline: 2px }
input, button, select, textarea {
  display: inline-block; font: 13.333px sans-serif; color: FieldText; text-align: start; text-indent: 0; text-transform: none;
  text-shadow: none; letter-spacing: normal; word-spacing: normal; background-color: Field; border: 1px solid #767676; border-radius: 2px }
input { padding: 2px 3px; overflow: clip; white-space: pre }
textarea { padding: 2px; font-family: monospace; white-space: pre-wrap; overflow-wrap: break-word; overflow: auto }
select { box-sizing: border-box; white-space: pre; overflow: clip }
button, input:is([type=button], [type=submit], [type=reset]) {
  box-sizing: border-box; padding: 2px 7px; text-align: center; color: ButtonText; background-color: ButtonFace }
input:is([type=checkbox], [type=radio], [type=range], [type=image], [type=file]) { padding: 0; border: none; background: none; box-sizing: border-box }
input[type=checkbox] { margin: 3px 3px 3px 4px }
input[type=radio] { margin: 3px 3px 0 5px }
input[type=range] { margin: 2px }
input[type=color] { width: 50px; height: 27px; box-sizing: border-box; padding: 5px; background-color: ButtonFace }
input:disabled, button:disabled, select:disabled, textarea:disabled { color: #aaa; border-color: #ccc; background-color: #f8f8f8 }
input::placeholder, textarea::placeholder { color: #757575 }
meter, progress { display: inline-block; box-sizing: border-box; width: 10em; height: 1em; vertical-align: -.2em }
meter { width: 5em }`;

const QUIRKS = `
table { font-weight: initial; font-style: initial; font-variant: initial; font-size: initial; line-height: initial; white-space: initial; text-align: initial }
form { margin-bottom: 1em }
input, textarea { box-sizing: border-box }
:is(body, td, th) > :is(p, h1, h2, h3, h4, h5, h6, ul, ol, dl, pre, blockquote):first-child { margin-top: 0 }
:is(td, th) > p:last-child { margin-bottom: 0 }`;

/** Rules that hold for any medium. */
function fixedSheets(text: string): Sheets {
  const medium = {
    type: 'screen',
    isDark: false,
    viewportOf: () => ({ width: 0, height: 0 }),
    warnings: new Warnings(),
  } as const;
  return new Sheets(medium, new Budget()).add({ text });
}

const made: Sheets[] = [];

export function userAgentSheets(hasQuirks: boolean): Sheets {
  made[Number(hasQuirks)] ??= fixedSheets(SHEET + (hasQuirks ? QUIRKS : ''));
  return made[Number(hasQuirks)];
}
