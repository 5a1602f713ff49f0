// Cuts a style sheet or a block into its declarations and rules.
import { isCall, isDelim, parseValues, someValue, type Values, wordOf } from '../values/tokens.js';

export interface Declaration {
  name: string;
  values: Values;
  isImportant: boolean;
  hasVariables: boolean;
  /** The cascade's note of how it was last read, if that holds for every element. */
  reading: { by: object; takesBareNumbers: boolean; result: unknown[] | undefined } | undefined;
}

/** A style rule has no name. */
export interface RuleStatement {
  name: string;
  prelude: Values;
  block: Values | undefined;
}

export type Statement = Declaration | RuleStatement;

export const isDeclaration = (statement: Statement): statement is Declaration => 'values' in statement;

export function declarationOf(name: string, given: Values): Declaration {
  const isImportant = isDelim(given.at(-2), '!') && wordOf(given.at(-1)) === 'important';
  const values = isImportant ? given.slice(0, -2) : given;
  const hasVariables = someValue(
    values,
    (value) => isCall(value, 'var') || isCall(value, 'env') || (isCall(value, 'attr') && value.args.length > 1),
  );
  return { name, values, isImportant, hasVariables, reading: undefined };
}

/** At the top of a sheet there are only rules. */
export function statementsIn(values: Values, isSheet = false): Statement[] {
  const statements: Statement[] = [];
  for (let start = 0, end = 0; start < values.length; start = end + 1) {
    const first = values[start];
    end = start;
    if (isSheet && (isDelim(first, '<!--') || isDelim(first, '-->'))) continue;
    const hasName = !isSheet && first.type === 'ident' && isDelim(values[start + 1], ':');
    const [isCustom, isAtRule] = [hasName && first.text.startsWith('--'), first.type === 'at'];
    const isBlock = (at: number): boolean => values[at]?.type === 'block' && values[at].name === '{' && !isCustom;
    while (end < values.length && !isBlock(end) && !(isDelim(values[end], ';') && (isAtRule || !isSheet))) end++;
    if (isAtRule || isBlock(end))
      statements.push({
        name: isAtRule ? first.name : '',
        prelude: values.slice(start + Number(isAtRule), end),
        block: isBlock(end) ? values[end].args : undefined,
      });
    else if (hasName) statements.push(declarationOf(isCustom ? first.text : first.name, values.slice(start + 2, end)));
  }
  return statements;
}

export const declarationsIn = (values: Values): Declaration[] => statementsIn(values).filter(isDeclaration);

/** The content of a `style` attribute. */
export const parseDeclarations = (text: string): Declaration[] => declarationsIn(parseValues(text));
