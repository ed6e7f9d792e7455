// A Jest resolver that follows the `browser` field of a package, as bundlers do. Without it an app gets the build for Node
// of a package such as superagent, which opens sockets of its own in place of using XHR.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ResolverOptions } from './resolver';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const ES_MODULE = /^(import|export)\s/m;

const replacementsByFolder = new Map<string, Map<string, string>>();

/** For each file of the package that has a build for browsers, the path of that. */
function replacementsIn(folder: string, options: ResolverOptions): Map<string, string> {
  const replacements = new Map<string, string>();
  const resolve = (file: string): string => options.defaultResolver(join(folder, file), options);
  try {
    const { browser, exports, main = 'index' } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const pairs = Object.entries(typeof browser === 'string' ? { [`./${main}`]: browser } : (browser ?? {}));
    // Jest itself follows the conditions of `exports`.
    for (const [from, to] of exports ? [] : pairs) {
      if (!from.startsWith('.') || typeof to !== 'string') continue;
      if (!ES_MODULE.test(readFileSync(resolve(to), 'utf8'))) replacements.set(resolve(from), resolve(to));
    }
  } catch {
    // The field names a file that the package does not have. The rest of it loads as under Node.
  }
  return replacements;
}

function resolveForBrowser(request: string, options: ResolverOptions): string {
  const path = options.defaultResolver(request, options);
  const folder = PACKAGE_FOLDER.exec(path)?.[0];
  if (!folder || /[\\/](react|react-dom|picocolors)$/.test(folder)) return path;
  const replacements = replacementsByFolder.get(folder) ?? replacementsIn(folder, options);
  replacementsByFolder.set(folder, replacements);
  return replacements.get(path) ?? path;
}

export = resolveForBrowser;
