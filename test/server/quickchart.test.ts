import { expect, it } from 'vitest';
import { signUrl } from '../../src/client.js';
import { renderBarcode, renderChart } from '../../src/index.js';
import { pixelsOf } from '../support.js';
import { bytesOf, service } from './service.js';

const [KEY, SECRET] = ['a key of some length', 'a secret that is long enough to be taken'];
const { get, post, url } = await service({ apiKeys: [KEY], urlSecret: [SECRET] });
const headers = { authorization: `Bearer ${KEY}` };
const chartAt = (query) => get(`/quickchart/chart?${query}`, { headers });
const CHART = "{type:'bar',data:{labels:['C++','5%'],datasets:[{label:'a=b',data:[50,60]}]}}";

it("has QuickChart's defaults", async () => {
  const plain = {
    type: 'bar',
    data: {
      labels: ['C++', '5%'],
      datasets: [{ label: 'a=b', data: [50, 60], backgroundColor: '#4e79a7', borderColor: '#4e79a7' }],
    },
    options: { scales: { yAxes: [{ ticks: { beginAtZero: true } }] } },
  };
  const { bytes } = await renderChart(plain, { width: 500, height: 300, scale: 2, background: 'transparent' });
  expect(await bytesOf(chartAt(`c=${CHART}`))).toEqual(Buffer.from(bytes));
});

it('takes the same parameters in a query, a form and JSON', async () => {
  const wanted = await bytesOf(chartAt(`c=${CHART}&w=200&h=100&bkg=ff0&v=4.4.0&devicePixelRatio=1&key=k`));
  const long = { chart: CHART, width: 200, height: '100', backgroundColor: '#ff0', version: 4, devicePixelRatio: 1 };
  const encoded = { ...long, chart: Buffer.from(CHART).toString('base64'), encoding: 'base64' };
  for (const body of [long, encoded, String(new URLSearchParams(long))])
    expect(await bytesOf(post('/quickchart/chart', body, headers))).toEqual(wanted);
  expect(await (await post('/quickchart/chart', { ...long, format: 'base64' }, headers)).text()).toBe(
    wanted.toString('base64'),
  );
  expect(await pixelsOf(wanted)).toMatchObject({ width: 200, height: 100 });
});

it.each(['sparkline', 'progressBar', 'radialGauge', 'outlabeledPie', 'donut'])('draws a %s', async (type) => {
  const answer = await chartAt(`strict&f=svg&c={type:'${type}',data:{labels:['A','B'],datasets:[{data:[70,30]}]}}`);
  expect(await answer.text()).toContain('#4e79a7');
});

it('draws a QR code', async () => {
  const { bytes } = await renderBarcode('a+b', { width: 150, height: 150, color: '#00f', errorCorrection: 'H' });
  const found = await pixelsOf(await bytesOf(get('/quickchart/qr?text=a+b&dark=00f&ecLevel=H', { headers })));
  expect(found.data).toEqual((await pixelsOf(bytes)).data);
  const captioned = await get('/quickchart/qr?text=a&size=100&caption=Hi&centerImageUrl=logo.png', { headers });
  expect(captioned.headers.get('render-warnings')).toContain('external_reference');
  expect(await pixelsOf(await bytesOf(captioned))).toMatchObject({ width: 100, height: 120 });
});

it('names the parameter at fault, in a picture if one is wanted', async () => {
  expect(await (await chartAt('w=5')).json()).toMatchObject({ status: 400, errors: [{ pointer: '/chart' }] });
  const answer = await get('/quickchart/chart?c={', { headers: { ...headers, accept: 'image/png' } });
  expect([answer.status, answer.headers.get('content-type')]).toEqual([400, 'image/png']);
});

it('needs a key or a signature', async () => {
  for (const path of ['/quickchart/qr?text=a', `/quickchart/chart?c=${encodeURIComponent(CHART)}`]) {
    expect([(await get(path)).status, (await post(path, '')).status]).toEqual([401, 401]);
    const answer = await fetch(await signUrl(url + path, SECRET, new Date(Date.now() + 60_000)));
    expect([answer.status, answer.headers.get('render-warnings')]).toEqual([200, null]);
  }
});
