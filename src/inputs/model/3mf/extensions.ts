import { damagedModel, quote } from '../../../base/errors.js';
import type { Warnings } from '../../../base/warnings.js';
import type { Attributes, Visitor } from '../../xml/visit.js';
import { wordsOf } from './attributes.js';

/** Triangle sets and alternatives change nothing in the picture, so they count as read. */
const READ_NAMESPACES =
  /^http:\/\/schemas\.(microsoft\.com|3mf\.io)\/3dmanufacturing\/(core|material|production|beamlattice|trianglesets)\//;

/** The namespaces that a model part declares on its root. */
export class Extensions {
  /** Refuses a part that requires what is not read. */
  constructor(
    private readonly root: Attributes,
    private readonly warnings: Warnings,
  ) {
    const lacking = wordsOf(root.requiredextensions).find(
      (prefix) => !READ_NAMESPACES.test(this.namespaceOf(prefix) ?? prefix),
    );
    if (lacking) {
      throw damagedModel(
        `The 3MF file requires the extension ${quote(this.namespaceOf(lacking) ?? lacking)}, which is not read here.`,
      );
    }
  }

  /** A visitor that sees no element of an unknown namespace, at any depth. `scope` holds the prefixes in force. */
  withoutForeign(visitor: Visitor, scope = this.root): Visitor {
    return {
      ...visitor,
      child: (name, attributes, prefix) => {
        const key = prefix ? `xmlns:${prefix}` : 'xmlns';
        const namespace = attributes[key] ?? scope[key];
        if (!namespace || namespace === this.root.xmlns || READ_NAMESPACES.test(namespace)) {
          const inner = visitor.child?.(name, attributes, prefix);
          const declares = inner && Object.keys(attributes).some((other) => other.startsWith('xmlns'));
          return (
            inner && this.withoutForeign(inner, declares ? Object.assign(Object.create(scope), attributes) : scope)
          );
        }
        if (visitor.reportsForeign) {
          const message = `The 3MF extension ${quote(namespace)} is not read, so its ${quote(name)} is ignored.`;
          this.warnings.add('unsupported_extension', message);
        }
        return undefined;
      },
    };
  }

  /** An attribute that an extension adds. Files write it with the extension's prefix, or with none. */
  attribute(attributes: Attributes, name: string): string | undefined {
    const isRead = (prefix: string): boolean => {
      const namespace = attributes[`xmlns:${prefix}`] ?? this.namespaceOf(prefix);
      return !namespace || READ_NAMESPACES.test(namespace);
    };
    const key = Object.keys(attributes).find((key) => key.endsWith(`:${name}`) && isRead(key.split(':')[0]));
    return attributes[key ?? name];
  }

  private namespaceOf(prefix: string): string | undefined {
    return this.root[`xmlns:${prefix}`];
  }
}
