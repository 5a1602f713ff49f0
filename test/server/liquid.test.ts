import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { renderSvg } from '../../src/index.js';
import { folderOf } from '../jobs/templates/support.js';
import { bytesOf, service } from './service.js';

const svg = (content) => `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="40">${content}</svg>`;
const fileDir = folderOf({
  'frame.liquid': svg('{% block back %}<rect width="9" height="9"/>{% endblock %}{% block front %}{% endblock %}'),
  'cards/bars.svg.liquid': `{% layout '/frame' %}
    {% block back %}{{ block.super }}<text y="30">{{ title }}</text>{% endblock %}
    {% block front %}{% for size in sizes %}{% render 'parts/bar', size: size %}{% endfor %}{% endblock %}`,
  'cards/parts/bar.svg.liquid': '<circle r="{{ size }}" fill="{% include "colour.txt" %}"/>',
  'cards/parts/colour.txt': 'teal',
  'out.svg.liquid': "{% include '../secret.txt' %}",
  'hidden.svg.liquid': "{% include '.secret.txt' %}",
  'self.svg.liquid': "{% include 'self' %}",
  'open.svg.liquid': '\n{% if a %}',
  '../secret.txt': svg(''),
  '.secret.txt': svg(''),
});
const { get, post } = await service({ fileDir });
const PATH = '/v1/files/cards/bars.svg.liquid';

it('draws a template with its layout and parts, from a body or a URL', async () => {
  const { bytes } = await renderSvg(
    svg('<rect width="9" height="9"/><text y="30">&lt;A&amp;B></text><circle r="5" fill="teal"/>'),
  );
  const values = { title: '<A&B>', sizes: [5] };
  expect(await bytesOf(post(PATH, values))).toEqual(bytes);
  expect(await bytesOf(post(`${PATH}?data.title=Other`, { data: values }))).toEqual(bytes);
  expect(await bytesOf(get(`${PATH}?data.title=%3CA%26B%3E&data.sizes.0=5`))).toEqual(bytes);
});

it('has a new tag once a part has changed', async () => {
  const url = `${PATH}?data.title=A&data.sizes.0=5`;
  const headers = { 'if-none-match': (await get(url)).headers.get('etag') };
  expect((await get(url, { headers })).status).toBe(304);
  writeFileSync(join(fileDir, 'cards/parts/colour.txt'), 'maroon');
  expect((await get(url, { headers })).status).toBe(200);
});

it.each([
  ['out', 400, 'no file'],
  ['hidden', 400, 'no file'],
  ['self', 422, 'nesting'],
  ['open', 400, 'line 2'],
])('refuses %s.svg.liquid', async (name, status, cause) => {
  expect(await (await get(`/v1/files/${name}.svg.liquid`)).json()).toMatchObject({
    status,
    detail: expect.stringContaining(cause),
  });
});
