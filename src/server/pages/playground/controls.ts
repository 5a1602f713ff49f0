// A control for each option of a route, made from the schema of its query.
import type { ModelFacts } from '../../../../schemas/answers.js';
import { type Api, type Parameter, type Schema, schemaOf, valuesOf } from '../api.js';
import { element } from '../dom.js';
import type { Query } from './request.js';

/** Shown first, in this order. The others are folded away. */
const MAIN = `width height scale theme background color style view environment variant animation fileCamera shadow
  occlusion`.split(/\s+/);

type Control = HTMLInputElement | HTMLSelectElement;

const labelOf = (name: string): string =>
  name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
const isColor = ({ examples }: Schema): boolean => Boolean(examples?.some((example) => example.startsWith('#')));

/** The options whose values are named by the file. */
function choicesOf(facts?: ModelFacts): Record<string, string[]> {
  const names = (list: { name: string | null }[] = []): string[] => list.map(({ name }, index) => name ?? `${index}`);
  return { variant: facts?.variants ?? [], animation: names(facts?.animations), fileCamera: names(facts?.cameras) };
}

function controlOf(schema: Schema, values: unknown[]): Control {
  if (values.length && !isColor(schema)) {
    const words: Record<string, string> = { true: 'on', false: 'off' };
    const options = values.map((value) => new Option(words[`${value}`] ?? `${value}`, `${value}`));
    return element('select', {}, new Option('default', ''), ...options);
  }
  const input = element('input', { placeholder: 'default', spellcheck: false });
  if (schema.type !== 'integer' && schema.type !== 'number') return input;
  const step = schema.type === 'integer' ? '1' : 'any';
  return Object.assign(input, { type: 'number', step, min: schema.minimum ?? '', max: schema.maximum ?? '' });
}

function pickerFor(control: Control): HTMLElement {
  const picker = element('input', { type: 'color', value: '#8899aa', ariaLabel: `Pick ${control.name}` });
  picker.addEventListener('input', () => {
    control.value = picker.value;
    control.dispatchEvent(new Event('change'));
  });
  return picker;
}

export class Controls {
  private readonly controls = new Map<string, Control>();

  constructor(
    private readonly host: HTMLElement,
    private readonly api: Api,
    private readonly onChange: (changes: Query) => void,
  ) {}

  build(parameters: Parameter[], facts?: ModelFacts): void {
    this.controls.clear();
    const choices = choicesOf(facts);
    const offered = parameters.filter(
      ({ name }) => name !== 'format' && name !== 'outputs' && choices[name]?.length !== 0,
    );
    const rows = (list: Parameter[]): HTMLElement[] => list.map((one) => this.rowOf(one, choices[one.name]));
    this.host.replaceChildren(
      ...rows(MAIN.flatMap((main) => offered.filter(({ name }) => name === main))),
      element(
        'details',
        {},
        element('summary', {}, 'More options'),
        ...rows(offered.filter(({ name }) => !MAIN.includes(name))),
      ),
    );
  }

  show(query: Query): void {
    for (const [name, control] of this.controls)
      if (control !== document.activeElement) control.value = query[name] ?? '';
  }

  private rowOf(parameter: Parameter, choices?: string[]): HTMLElement {
    const { name, description } = parameter;
    const schema = schemaOf(parameter);
    const control = controlOf(schema, choices ?? valuesOf(this.api, schema));
    control.name = name;
    control.addEventListener('change', () => this.onChange({ [name]: control.value.trim() }));
    this.controls.set(name, control);
    const label = element('span', {}, labelOf(name));
    return element('label', { title: description }, label, control, isColor(schema) && pickerFor(control));
  }
}
