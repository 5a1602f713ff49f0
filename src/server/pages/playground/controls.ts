// A control for each option of a route, made from the schema of its query.
import type { ModelFacts } from '../../../../schemas/answers.js';
import { type Api, type Operation, type Parameter, type Schema, schemaOf, valuesOf } from '../api.js';
import { element } from '../dom.js';
import type { Query } from '../link.js';
import { NOT_OFFERED } from './call.js';

/** Shown first, in this order. The others are folded away. */
const MAIN =
  `type width height scale theme background color paper landscape margin tailwind layout layers style view sheet up
  environment variant animation fileCamera shadow occlusion floor floorReflectivity`.split(/\s+/);

type Control = HTMLInputElement | HTMLSelectElement;

const labelOf = (name: string): string =>
  name[0].toUpperCase() + name.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
const isColor = ({ examples }: Schema): boolean => Boolean(examples?.some((example) => example.startsWith('#')));

/** The options whose values are named by the file. */
function choicesOf(facts?: ModelFacts): Record<string, string[]> {
  const names = (list: { name: string | null }[] = []): string[] => list.map(({ name }, index) => name ?? `${index}`);
  return { variant: facts?.variants ?? [], animation: names(facts?.animations), fileCamera: names(facts?.cameras) };
}

function optionsOf(values: unknown[]): HTMLOptionElement[] {
  const words: Record<string, string> = { true: 'on', false: 'off' };
  return [new Option('default', ''), ...values.map((value) => new Option(words[`${value}`] ?? `${value}`, `${value}`))];
}

function controlOf(schema: Schema, values: unknown[]): Control {
  // A paper or a margin may be other than its examples.
  const isOpen = isColor(schema) || Boolean(schema.examples && /\d/.test(schema.examples.join()));
  if (values.length && !isOpen) return element('select', {}, ...optionsOf(values));
  const placeholder = values.length && !isColor(schema) ? `such as ${values[0]}` : 'default';
  const input = element('input', { placeholder, spellcheck: false });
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
  private readonly more = element('details');
  private operation: Operation | undefined;

  constructor(
    private readonly host: HTMLElement,
    private readonly api: Api,
    private readonly onChange: (changes: Query) => void,
  ) {}

  /** Only another route makes new controls, so that none is taken from under the user's hands. */
  build(operation: Operation): void {
    if (operation === this.operation) return;
    this.operation = operation;
    this.controls.clear();
    const offered = operation.parameters?.filter(({ name }) => !['format', ...NOT_OFFERED].includes(name)) ?? [];
    const rows = (list: Parameter[]): HTMLElement[] => list.map((one) => this.rowOf(one));
    const folded = rows(offered.filter(({ name }) => !MAIN.includes(name)));
    this.more.replaceChildren(element('summary', {}, 'More options'), ...folded);
    this.host.replaceChildren(...rows(MAIN.flatMap((main) => offered.filter(({ name }) => name === main))), this.more);
    this.offer();
  }

  /** Fills in the choices that a model names. */
  offer(facts?: ModelFacts): void {
    for (const [name, choices] of Object.entries(choicesOf(facts))) {
      const control = this.controls.get(name);
      control?.replaceChildren(...optionsOf(choices));
      control?.parentElement?.toggleAttribute('hidden', !choices.length);
    }
  }

  show(query: Query): void {
    for (const [name, control] of this.controls) {
      const value = query[name] ?? '';
      // What is being typed is left alone, but not a value that has changed in some other way.
      if (control === document.activeElement && control.dataset.shown === value) continue;
      control.value = control.dataset.shown = value;
      if (control.value !== value && control instanceof HTMLSelectElement)
        control.add(new Option(value, value, false, true));
    }
  }

  private rowOf(parameter: Parameter): HTMLElement {
    const { name, description } = parameter;
    const schema = schemaOf(parameter);
    const control = name in choicesOf() ? element('select') : controlOf(schema, valuesOf(this.api, schema));
    control.name = name;
    control.addEventListener('change', () => this.onChange({ [name]: control.value.trim() }));
    this.controls.set(name, control);
    const label = element('span', {}, labelOf(name));
    return element('label', { title: description }, label, control, isColor(schema) && pickerFor(control));
  }
}
