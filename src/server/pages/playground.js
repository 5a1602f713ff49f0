import { rangeOfProblem } from './locate.js';
import { orbit } from './orbit.js';
import { asCurl, kindOfText, send } from './request.js';

const ui = Object.fromEntries([...document.querySelectorAll('[id]')].map((element) => [element.id, element]));
const TYPING_PAUSE_MS = 250;
const FIRST_EXAMPLE = 'scene-bracket.json';
const ANGLES = {
  front: [0, 0],
  back: [180, 0],
  right: [90, 0],
  left: [-90, 0],
  top: [0, 90],
  bottom: [0, -90],
  isometric: [45, 35],
};

const state = { files: undefined, angles: undefined, fault: undefined, isBusy: false, isStale: false, timer: 0 };

function currentRequest() {
  const { files, angles } = state;
  const kind = files ? 'model' : kindOfText(ui.editor.value);
  const query = { format: ui.format.value };
  if (kind === 'model' || kind === 'scene') {
    const camera = angles
      ? { azimuth: Math.round(angles[0]), elevation: Math.round(angles[1]) }
      : { view: ui.view.value };
    Object.assign(query, { style: ui.style.value }, ui.view.value === 'sheet' ? { views: 'sheet' } : camera);
  }
  if (files) Object.assign(query, { width: 720, background: 'white' });
  return { kind, query, files, text: ui.editor.value };
}

function show(request, { problem, image, warnings = [], timings = [] }) {
  const isSolid = request.kind === 'model' || request.kind === 'scene';
  for (const label of document.querySelectorAll('.solid')) label.hidden = !isSolid;
  if (isSolid) ui.picture.tabIndex = 0;
  else ui.picture.removeAttribute('tabindex');
  state.fault = problem && !request.files ? rangeOfProblem(request.text, problem) : undefined;
  ui.problem.hidden = !problem;
  ui.detail.textContent = problem?.detail ?? '';
  ui.locate.hidden = !state.fault;
  ui.editor.setAttribute('aria-invalid', Boolean(state.fault));
  ui.picture.classList.toggle('stale', Boolean(problem));
  ui.download.hidden = Boolean(problem);
  ui.warnings.replaceChildren(
    ...warnings.map(({ message }) => Object.assign(document.createElement('li'), { textContent: message })),
  );
  ui.status.textContent = problem
    ? ''
    : [
        `${(image.size / 1024).toFixed(1)} KB`,
        ...timings,
        ...(isSolid ? ['drag the picture, or use the arrow keys, to orbit'] : []),
      ].join(' · ');
  if (problem) return;
  URL.revokeObjectURL(ui.picture.src);
  ui.picture.src = ui.download.href = URL.createObjectURL(image);
  ui.picture.hidden = false;
  ui.download.download = `picture.${request.query.format}`;
}

/** One request at a time: hanging up would cost the service a worker, and a drag would fill its queue. */
async function render() {
  state.isStale = true;
  if (state.isBusy) return;
  state.isBusy = true;
  while (state.isStale) {
    state.isStale = false;
    const request = currentRequest();
    show(
      request,
      await send(request, ui.key.value.trim()).catch((error) => ({
        problem: { detail: `No answer: ${error.message}` },
      })),
    );
  }
  state.isBusy = false;
}

function load({ text = ui.editor.value, files }) {
  Object.assign(state, { files, angles: undefined });
  ui.view.value = ui.style.value = '';
  ui.editor.value = text;
  ui.editor.hidden = Boolean(files);
  ui.model.hidden = !files;
  ui.model.textContent = `${files?.map(({ name }) => name).join(', ')}. Drop a model together with its side files, or as a zip.`;
  if (!files) ui.format.value = text.includes('"animation"') ? 'webp' : 'png';
  render();
}

async function open(list) {
  const files = [...list];
  if (!files.length) return;
  ui.example.value = '';
  load(files.length === 1 && /\.(json|dot|gv)$/i.test(files[0].name) ? { text: await files[0].text() } : { files });
}

ui.editor.addEventListener('input', () => {
  clearTimeout(state.timer);
  state.timer = setTimeout(render, TYPING_PAUSE_MS);
});
ui.view.addEventListener('input', () => {
  state.angles = undefined;
});
for (const control of [ui.view, ui.style, ui.format, ui.key]) control.addEventListener('change', render);
ui.file.addEventListener('change', () => open(ui.file.files));
for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') open(event.dataTransfer.files);
  });
}
ui.locate.addEventListener('click', () => {
  ui.editor.focus();
  ui.editor.setSelectionRange(...state.fault);
  const line = ui.editor.value.slice(0, state.fault[0]).split('\n').length;
  ui.editor.scrollTop = line * Number.parseFloat(getComputedStyle(ui.editor).lineHeight) - ui.editor.clientHeight / 2;
});
ui.copy.addEventListener('click', async () => {
  ui.command.value = asCurl(currentRequest(), Boolean(ui.key.value));
  ui.command.hidden = false;
  // The clipboard is closed to pages on plain HTTP, so the command is also shown, selected.
  ui.command.select();
  await navigator.clipboard?.writeText(ui.command.value).catch(() => {});
});
orbit(ui.picture, (across, up) => {
  if (!ui.picture.hasAttribute('tabindex')) return;
  const [azimuth, elevation] = state.angles ?? ANGLES[ui.view.value] ?? [35, 25];
  state.angles = [azimuth + across, Math.min(90, Math.max(-90, elevation + up))];
  ui.view.value = '';
  render();
});

const examples = await (await fetch('assets/examples.json')).json();
ui.example.append(...examples.map(({ name }) => new Option(name)));
const loadExample = () => load(examples.find(({ name }) => name === ui.example.value));
ui.example.addEventListener('change', loadExample);
ui.example.value = FIRST_EXAMPLE;
loadExample();
