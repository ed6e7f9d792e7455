// Vitest leaves the libraries in node_modules to Node, so Node's two loaders have to be redirected to the target as well.
import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Importer, type Redirect, redirectTo } from '../targets/redirect';
import type { InstalledTarget } from '../targets/target';

interface Resolved {
  url: string;
  shortCircuit?: boolean;
}

type Next<Result> = (specifier: string, context: Context) => Result;
type Context = { parentURL?: string; conditions: Iterable<string> };
type ResolveFilename = (request: string, parent?: { filename?: string }, ...rest: unknown[]) => string;

let active: { redirect: Redirect; root: string } | undefined;
let isAskingNode = false;

export function importerIn(directory: string, root: string): Importer {
  const resolveFrom = (from: string, request: string): string => {
    isAskingNode = true;
    try {
      return createRequire(join(from, 'index.js')).resolve(request);
    } finally {
      isAskingNode = false;
    }
  };
  return { directory, resolveFrom, resolveInProject: (request) => resolveFrom(root, request) };
}

/** Resolves an `import` of React to the target. For any other, returns a function that corrects what Node resolves. */
function route(specifier: string, { parentURL, conditions }: Context): Resolved | ((found: Resolved) => Resolved) {
  if (!active || isAskingNode || isBuiltin(specifier) || ![...conditions].includes('import')) return (found) => found;
  const { redirect, root } = active;
  const importer = importerIn(parentURL?.startsWith('file:') ? dirname(fileURLToPath(parentURL)) : root, root);
  const answer = (path: string): Resolved => ({ url: pathToFileURL(path).href, shortCircuit: true });
  const path = /^([./#]|\w+:)/.test(specifier) ? undefined : redirect.redirect(specifier, importer);
  if (path) return answer(path);
  return (found) => {
    if (!found.url.startsWith('file:')) return found;
    const corrected = redirect.correct(fileURLToPath(found.url), importer);
    return corrected === fileURLToPath(found.url) ? found : answer(corrected);
  };
}

/** This and `resolve` are the hooks of `module.register`, which Node runs in a thread of its own. */
export function initialize({ target, root }: { target: InstalledTarget; root: string }): void {
  active = { redirect: redirectTo(target), root };
}

export async function resolve(specifier: string, context: Context, next: Next<Promise<Resolved>>): Promise<Resolved> {
  const way = route(specifier, context);
  return typeof way === 'function' ? way(await next(specifier, context)) : way;
}

function resolveAtOnce(specifier: string, context: Context, next: Next<Resolved>): Resolved {
  const way = route(specifier, context);
  return typeof way === 'function' ? way(next(specifier, context)) : way;
}

/** Redirects `require` and `import` to `target`, for the rest of this thread's life. */
export function redirectNode(target: InstalledTarget, root: string): void {
  const isFirst = !active;
  initialize({ target, root });
  if (!isFirst) return;
  const resolveFilename: ResolveFilename = Reflect.get(Module, '_resolveFilename');
  const redirected: ResolveFilename = (request, parent, ...rest) => {
    const usual = (): string => resolveFilename.call(Module, request, parent, ...rest);
    if (!active || isAskingNode || isBuiltin(request)) return usual();
    const importer = importerIn(parent?.filename ? dirname(parent.filename) : active.root, active.root);
    return active.redirect.intercept(request, importer) ?? active.redirect.correct(usual(), importer);
  };
  Reflect.set(Module, '_resolveFilename', redirected);
  // `registerHooks` exists from Node 22.15, and is much quicker than `register`.
  const registerHooks = Reflect.get(Module, 'registerHooks');
  if (registerHooks) registerHooks({ resolve: resolveAtOnce });
  else Module.register(pathToFileURL(__filename), { data: { target, root } });
}
