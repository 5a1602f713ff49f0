// The playground: holds the one request, and keeps every part of the page in step with it.
import type { ModelFacts } from '../../../../schemas/answers.js';
import { loadApi, type Operation, schemaOf } from '../api.js';
import { byId } from '../dom.js';
import { completeJson } from './completion.js';
import { Controls } from './controls.js';
import { Editor } from './editor.js';
import { offerExports, updateExports } from './exports.js';
import { describeModel } from './facts.js';
import { offerFiles } from './files.js';
import { formatsOf, isMoving, previewOf } from './formats.js';
import { type Example, loadExamples, offerGallery, requestOf } from './gallery.js';
import { aimAfter, orbit } from './orbit.js';
import { factsOf, type Query, type Request, routeOf, send } from './request.js';
import { showMessages, showPicture } from './result.js';
import { restore, save } from './saved.js';

const TYPING_PAUSE_MS = 250;
const FIRST_EXAMPLE = 'scene-bracket.json';

const [api, examples] = await Promise.all([loadApi(), loadExamples()]);
const [format, keyInput] = [byId<HTMLSelectElement>('format'), byId<HTMLInputElement>('key')];

let request: Request = { text: '', query: {} };
let facts: ModelFacts | undefined;
let [isBusy, isStale, timer] = [false, false, 0];

const key = (): string => keyInput.value.trim();
const operation = (): Operation | undefined => api.paths[routeOf(request)]?.post;
const controls = new Controls(byId('options'), api, setOptions);
const editor = new Editor(
  byId('editor'),
  (context) => completeJson(api, operation()?.requestBody?.content['application/json']?.schema ?? {}, context),
  (text) => text !== request.text && update({ ...request, text }, TYPING_PAUSE_MS),
);

function showRoute(): void {
  const { files } = request;
  byId('route').textContent = `POST ${routeOf(request)}`;
  byId<HTMLAnchorElement>('route').href = `docs#${operation()?.operationId}`;
  byId('editor').hidden = Boolean(files);
  byId('facts').hidden = !files;
  if (files) byId('facts').replaceChildren(...describeModel(files, facts));
  controls.build(operation()?.parameters ?? [], facts);
  controls.show(request.query);
}

/** Drops the options that the route does not take, and picks a format that it can give. */
function settleQuery(wasMoving: boolean): void {
  const parameters = operation()?.parameters ?? [];
  const formats = formatsOf(
    request,
    parameters.flatMap((one) => (one.name === 'format' ? (schemaOf(one).enum as string[]) : [])),
  );
  const kept = Object.entries(request.query).filter(
    ([name, value]) => value && parameters.some((p) => p.name === name),
  );
  const query = Object.fromEntries(kept);
  if (isMoving(request) && !wasMoving && query.format === 'png') query.format = 'webp';
  if (!formats.includes(query.format)) query.format = isMoving(request) ? 'webp' : 'png';
  request = { ...request, query };
  format.replaceChildren(...formats.map((name) => new Option(name.toUpperCase(), name, false, name === query.format)));
}

function update(next: Request, pause = 0): void {
  const last = request;
  request = next;
  if (next.files !== last.files) facts = undefined;
  settleQuery(isMoving(last));
  if (routeOf(next) !== routeOf(last) || next.files !== last.files) showRoute();
  else controls.show(request.query);
  updateExports(request);
  save(request);
  clearTimeout(timer);
  timer = window.setTimeout(render, pause);
}

function setOptions(changes: Query): void {
  const unaimed = changes.view ? { azimuth: '', elevation: '' } : undefined;
  update({ ...request, query: { ...request.query, ...unaimed, ...changes } });
}

function open(next: Request): void {
  // The editor keeps only line feeds, and marks are placed by counting characters.
  update({ ...next, text: next.text.replace(/\r\n?/g, '\n') });
  if (!next.files) editor.replace(request.text);
}

/** One request at a time: hanging up would cost the service a worker, and a drag would fill its queue. */
async function render(): Promise<void> {
  isStale = true;
  if (isBusy) return;
  isBusy = true;
  byId('stage').ariaBusy = 'true';
  while (isStale) {
    isStale = false;
    const sent = request;
    const answer = await send(previewOf(sent), key());
    showPicture(sent, answer);
    if (sent.text === request.text) showMessages(sent, answer, editor);
    if (!sent.files || sent.isDxf || facts || !answer.blob) continue;
    const found = await factsOf(sent, key());
    if (sent.files !== request.files) continue;
    facts = found;
    showRoute();
  }
  byId('stage').ariaBusy = 'false';
  isBusy = false;
}

async function openSaved(): Promise<void> {
  const exampleNamed = (wanted?: string): Example | undefined => examples.find(({ name }) => name === wanted);
  const saved = (await restore()) ?? requestOf(exampleNamed(FIRST_EXAMPLE) as Example);
  const model = exampleNamed(saved.example);
  open(model ? { ...requestOf(model), query: saved.query } : saved);
  showRoute();
}

offerGallery(examples, (example) => open(requestOf(example)));
offerFiles(open);
offerExports(
  () => request,
  key,
  (answer) => showMessages(request, answer, editor),
);
orbit(byId('picture'), (move) => setOptions(aimAfter(request.query, move)));
format.onchange = () => setOptions({ format: format.value });
keyInput.onchange = render;
window.onhashchange = openSaved;
await openSaved();
