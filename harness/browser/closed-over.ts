import type { Runtime, Session } from 'node:inspector';
import { basename } from 'node:path';
import { ask, HAND_OVER, slotOf, withDebugger } from './inspector';

const MAX_FUNCTIONS = 300;
const FOREIGN = /node_modules|^node:|[\\/]harness[\\/]|^$/;

export interface Variable {
  /** Such as `cache in api.js`. */
  name: string;
  value: unknown;
}

/** The debugger's id for a value of ours. */
function idOf(session: Session, value: object): string | undefined {
  Reflect.set(process, HAND_OVER, value);
  return ask<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', { expression: slotOf('process') })?.result
    .objectId;
}

function scopesOf(session: Session, urls: Map<string, string>, owner: object): { file: string; variables: object }[] {
  const inner = ask<Runtime.GetPropertiesReturnType>(session, 'Runtime.getProperties', {
    objectId: idOf(session, owner),
    ownProperties: true,
  })?.internalProperties;
  const valueOfInner = (name: string): Runtime.RemoteObject | undefined => inner?.find((it) => it.name === name)?.value;
  const url = urls.get(valueOfInner('[[FunctionLocation]]')?.value?.scriptId) ?? '';
  const scopes = valueOfInner('[[Scopes]]')?.objectId;
  if (FOREIGN.test(url) || !scopes) return [];
  let found: { description: string; object: object }[] = [];
  const objectId = idOf(session, (list: typeof found) => {
    found = Array.from(list);
  });
  const call = { functionDeclaration: 'function (list) { this(list); }', arguments: [{ objectId: scopes }] };
  ask(session, 'Runtime.callFunctionOn', { objectId, ...call });
  return found
    .filter(({ description }) => description !== 'Global')
    .map(({ object }) => ({ file: basename(url), variables: object }));
}

/** A compiler keeps a module's imports in a variable such as `_store` or `__vi_import_0__`, which means nothing to its author. */
function withImports([name, value]: [string, unknown]): [string, unknown][] {
  if (!/^_|_\d$/.test(name) || typeof value !== 'object' || value === null) return [[name, value]];
  const isLibrary = Object.keys(value).some((key) => key.startsWith('__'));
  return isLibrary ? [] : Object.entries(value).map(([key, field]) => [`the import ${key}`, field]);
}

/** The variables of the project's own files that `root` can reach, through the functions and modules that it uses. */
export function variablesBehind(root: object): Variable[] {
  const urls = new Map<string, string>();
  const found = new Map<string, unknown>();
  const functions = new Set<object>([root]);
  const follow = (value: unknown, depth: number): void => {
    if (typeof value === 'function' && functions.size < MAX_FUNCTIONS) functions.add(value);
    if (depth === 0 || typeof value !== 'object' || value === null) return;
    // A module's exports are getters, which are safe to call. Any other getter is the app's code, so it is not called.
    const isModule = '__esModule' in value || Reflect.get(value, Symbol.toStringTag) === 'Module';
    for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(value)).slice(0, 50)) {
      follow(isModule ? Reflect.get(value, key) : field.value, depth - 1);
    }
  };
  withDebugger(
    (session) => {
      for (const owner of functions) {
        for (const { file, variables } of scopesOf(session, urls, owner)) {
          for (const [name, value] of Object.entries(variables).flatMap(withImports)) {
            if (found.has(`${name} in ${file}`) || /^(exports|module|require)$/.test(name)) continue;
            found.set(`${name} in ${file}`, value);
            follow(value, 2);
          }
        }
      }
    },
    (session) => session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url)),
  );
  Reflect.deleteProperty(process, HAND_OVER);
  return [...found].map(([name, value]) => ({ name, value }));
}
