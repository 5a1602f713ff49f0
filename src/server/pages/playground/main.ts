// The playground: holds the one request, and keeps every part of the page in step with it.
import type { ModelFacts } from '../../../../schemas/answers.js';
import { fetched, loadApi, loadService } from '../api.js';
import { byId } from '../dom.js';
import { type Query, requestIn } from '../link.js';
import { aimAfter, cameraOfScene, UNAIMED } from './aim.js';
import { callOf, isSolid, type Request } from './call.js';
import { completeJson } from './completion.js';
import { Controls } from './controls.js';
import { offerDrafts } from './draft-list.js';
import { DraftStore } from './draft-store.js';
import { attempt, Drafts } from './drafts.js';
import { Editor } from './editor.js';
import { offerExports, updateExports } from './exports.js';
import { describeFiles } from './facts.js';
import { offerFiles } from './files.js';
import { type Example, loadExamples, offerGallery } from './gallery.js';
import { KindPicker } from './kind-picker.js';
import { orbit } from './orbit.js';
import { Preview } from './preview.js';
import { showMessages, showNotice } from './result.js';

const TYPING_PAUSE_MS = 250;
const FIRST_EXAMPLE = 'scene-bracket.json';
const KEY = 'rasterd.key';
const EMPTY: Request = { text: '', query: {} };

const [api, service, examples, store] = await Promise.all([
  loadApi(),
  loadService(),
  loadExamples(),
  DraftStore.open(),
]).catch((error: Error) => {
  showNotice(`The playground cannot start: ${error.message}. Reload the page to try again.`);
  throw error;
});

let request = EMPTY;
let call = callOf(request, api);
/** As JSON, the last that the text was whole enough to show. */
let sceneCamera: string | undefined;

const keyInput = byId<HTMLInputElement>('key');
const key = (): string => keyInput.value.trim();
const drafts = new Drafts(store, (error) =>
  showNotice(`This draft cannot be kept in the browser, so copy it before you leave. ${error.message}`),
);
const kindPicker = new KindPicker(api, change);
const controls = new Controls(byId('controls'), api, setOptions);
const editor = new Editor(
  byId('editor'),
  (context) => completeJson(api, call.operation.requestBody?.content['application/json']?.schema ?? {}, context),
  editText,
);
const preview = new Preview({
  call: () => call,
  key,
  editor,
  onFacts: showFacts,
  setPage: (page) => setOptions({ page: `${page}` }),
});

function showFacts(facts?: ModelFacts): void {
  byId('facts').replaceChildren(...(request.files ? describeFiles(request.files, facts) : []));
  controls.offer(facts);
  controls.show(call.query);
}

function show(next: Request, pauseMs = 0): void {
  [request, call] = [next, callOf(next, api)];
  kindPicker.show(request, call);
  controls.build(call.operation);
  controls.show(call.query);
  updateExports(call);
  byId('reset-view').hidden = !isSolid(call) || !Object.keys(UNAIMED).some((name) => call.query[name]);
  preview.draw(pauseMs);
}

/** The link would win at the next load, over what has been done since. */
const leaveLink = (): void => history.replaceState(null, '', location.pathname);

function change(changes: Partial<Request>, pauseMs = 0): void {
  show({ ...request, ...changes }, pauseMs);
  if (location.hash) leaveLink();
  drafts.save(request, call.kind);
}

function withOptions(changes: Query): Query {
  return Object.fromEntries(Object.entries({ ...request.query, ...changes }).filter(([, value]) => value));
}

function setOptions(changes: Query): void {
  if (!Object.keys(changes).length) return;
  // Each of these says where the camera is, in place of what orbiting has set.
  const isAiming = changes.view || changes.views || changes.sheet || changes.fileCamera;
  const zoom = changes.sheet ? '' : request.query.zoom;
  change({ query: withOptions({ ...(isAiming && { ...UNAIMED, zoom }), ...changes }) });
}

/** An edit of a scene's camera would not show under what orbiting has set. */
function editText(text: string, isAllNew: boolean): void {
  if (isAllNew) drafts.title = undefined;
  const [before, now] = [sceneCamera, call.kind === 'scene' ? JSON.stringify(cameraOfScene(text)) : undefined];
  sceneCamera = now ?? before;
  change({ text, ...(before && now && now !== before && { query: withOptions(UNAIMED) }) }, TYPING_PAUSE_MS);
}

function open(next: Request): void {
  // The editor keeps only line feeds, and marks are placed by counting characters.
  const text = next.text.replace(/\r\n?/g, '\n');
  sceneCamera = JSON.stringify(cameraOfScene(text));
  showNotice();
  preview.clear();
  editor.load(text);
  [byId('editor').hidden, byId('facts').hidden] = [Boolean(next.files), !next.files];
  show({ ...next, text });
  showFacts();
}

async function withExampleFile(given: Request): Promise<Request> {
  if (!given.example || given.files) return given;
  const bytes = await (await fetched(`assets/examples/${given.example}`)).blob();
  return { ...given, files: [new File([bytes], given.example)] };
}

function startDraft(next: Request, title?: string): void {
  leaveLink();
  drafts.start(title, next.files && !next.example ? undefined : next);
  open(next);
}

const openExample = ({ request: example, title }: Example): Promise<void> =>
  withExampleFile(example).then(
    (next) => startDraft(next, title),
    (error) => showNotice(`The example cannot be loaded: ${error.message}.`),
  );

/** What the address asks for: a link's request, or else this browser's own work. */
async function openAddress(): Promise<void> {
  const fragment = location.hash.slice(1);
  try {
    const found = await (fragment ? requestIn(fragment) : drafts.restore());
    if (!found) return await openExample(examples.find(({ name }) => name === FIRST_EXAMPLE) ?? examples[0]);
    const next = await withExampleFile(found);
    if (fragment) drafts.start();
    open(next);
  } catch (error) {
    drafts.start();
    open(EMPTY);
    showNotice(
      fragment
        ? 'This link is cut short or damaged, so nothing was opened. Ask for the whole of it. Your own work is under Drafts.'
        : `Your last draft cannot be opened: ${(error as Error).message}.`,
    );
  }
}

offerGallery(examples, openExample);
offerDrafts(drafts, (next) => {
  leaveLink();
  withExampleFile(next).then(open, (error) => showNotice(`The draft cannot be opened: ${error.message}.`));
});
offerFiles((next, title) => {
  startDraft(next, title || undefined);
  drafts.save(request, call.kind);
}, showNotice);
offerExports(service, {
  request: () => request,
  call: () => call,
  key,
  onAnswer: (answer) => showMessages(call, answer, editor, () => byId('download').click()),
});
orbit(byId('picture'), (move) => setOptions(aimAfter(call, move)));
byId('new').onclick = () => {
  startDraft(EMPTY);
  editor.select({ from: 0, to: 0 });
};
byId('reset-view').onclick = () => setOptions(UNAIMED);
byId('reset-options').onclick = () => change({ query: {} });
byId('backdrop').onclick = () => {
  byId('backdrop').ariaPressed = `${byId('picture').classList.toggle('on-dark')}`;
};
byId('format').onchange = () => setOptions({ format: byId<HTMLSelectElement>('format').value });
byId('access').hidden = !service.needsKey;
keyInput.value = attempt(() => sessionStorage.getItem(KEY)) ?? '';
keyInput.oninput = () => {
  attempt(() => sessionStorage.setItem(KEY, key()));
  preview.draw(TYPING_PAUSE_MS * 2);
};
window.onhashchange = openAddress;
await openAddress();
