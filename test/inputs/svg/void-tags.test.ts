import { expect, it } from 'vitest';
import { drawSvg } from './support.js';

const html = (content) =>
  `<foreignObject width="100" height="100"><div xmlns="http://www.w3.org/1999/xhtml">${content}</div></foreignObject>`;

it.each([
  ['up<br>down', 'up<br/>down'],
  ['a<br class="x>y">b<hr>c<br></br>d<br />e', 'a<br/>b<hr/>c<br/>d<br/>e'],
  ['<![CDATA[<br>]]><br>b', '&lt;br><br/>b'],
])('closes the void tags of %s', async (loose, strict) =>
  expect((await drawSvg(html(loose))).data).toEqual((await drawSvg(html(strict))).data),
);

it.each([`${html('a')}<br>`, html('<p>a<br>b')])('still refuses %s', (content) =>
  expect(drawSvg(content)).rejects.toThrow(/not well-formed XML, at line 1/),
);
