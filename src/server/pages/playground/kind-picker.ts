// Shows the kind of input, and lets it be changed.
import type { Api } from '../api.js';
import { byId, element } from '../dom.js';
import { type Call, detectedKind, kindsOf, methodsOf, type Request } from './call.js';

const NAMES: Record<string, string> = { svg: 'SVG', html: 'HTML', dxf: 'DXF', algorithm: 'Classic method' };
const METHOD = 'algorithm:';

export const nameOfKind = (kind: string): string => NAMES[kind] ?? kind[0].toUpperCase() + kind.slice(1);

export class KindPicker {
  private readonly select = byId<HTMLSelectElement>('kind');
  private readonly automatic = new Option('', '');

  constructor(
    private readonly api: Api,
    onPick: (changes: Partial<Request>) => void,
  ) {
    const methods = methodsOf(api).map((name) => new Option(name, METHOD + name));
    this.select.append(
      this.automatic,
      ...kindsOf(api).map((kind) => new Option(nameOfKind(kind), kind)),
      element('optgroup', { label: 'Classic methods' }, ...methods),
    );
    this.select.onchange = () => {
      const [kind, method] = this.select.value.split(':');
      onPick({ pickedKind: kind || undefined, ...(method && { method }) });
    };
  }

  show(request: Request, { kind, method, route, operation }: Call): void {
    const detected = detectedKind(request, this.api);
    const name = detected === 'algorithm' ? request.method : nameOfKind(detected);
    this.automatic.text =
      request.files || request.text.trim() || request.method ? `${name} (detected)` : 'Detect the kind';
    this.select.value = request.pickedKind !== kind ? '' : method ? METHOD + method : kind;
    const link = { textContent: `POST ${route}`, href: `docs#${operation.operationId}` };
    Object.assign(byId('route'), link);
  }
}
