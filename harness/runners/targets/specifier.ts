import { isAbsolute, relative, sep } from 'node:path';

/** What an import asks for: `react-dom/client` is the name `react-dom` and the subpath `/client`. */
export interface Specifier {
  name: string;
  subpath: string;
}

/** Reads a bare specifier, or an absolute path that leads into a `node_modules`. */
export function parseSpecifier(request: string): Specifier | undefined {
  const bare = isAbsolute(request) ? /.*\/node_modules\/(.+)/.exec(request.replaceAll('\\', '/'))?.[1] : request;
  const [, name, subpath = ''] = /^((?:@[^/]+\/)?[^./][^/]*)(\/.*)?$/.exec(bare ?? '') ?? [];
  return name ? { name, subpath } : undefined;
}

export function isInside(directory: string, path: string): boolean {
  const route = relative(directory, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}
