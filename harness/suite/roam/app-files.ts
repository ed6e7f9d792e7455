// Finds the files of an app from its entry file, and refuses early what would only fail inside the runner.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { readHar } from '../../report/formats/har/har-file';
import { MEGABYTE, readBytes } from '../../report/formats/json-file';
import { printable } from '../../report/printable';
import { posix } from '../../runners/patterns';
import { InterleaveError } from '../../trace/interleave-error';

const SOURCE = /\.[cm]?[jt]sx?$/;
const ENDINGS = ['', '/index'].flatMap((file) => ['.ts', '.tsx', '.js', '.jsx', '.mjs'].map((type) => file + type));
const LOADED_LATER = /\b(?:import|require)\(\s*['"](\.[^'"]*)['"]\s*\)/g;
const MOUNT_POINT = /getElementById\(\s*['"`]([\w-]+)['"`]|querySelector(?:<\w+>)?\(\s*['"`]#([\w-]+)['"`]/g;

/** Paths are from the project's folder, with forward slashes. */
export interface AppFiles {
  entry: string;
  handlers?: string;
  har?: string;
  htmlFile?: string;
  /** The page of an app that has no `index.html`. */
  html?: string;
}

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() === true;
const readSource = (path: string): string => readBytes(path, 16 * MEGABYTE, 'Give a source file.').toString();

function checkModule(path: string, what: string): string {
  const source = readSource(path);
  if (SOURCE.test(path)) return source;
  throw new InterleaveError(`${printable(path)} is not JavaScript or TypeScript. Give ${what}.`);
}

/** Vite keeps the page in the project's folder or beside the entry, and Create React App in `public`. */
function findPage(root: string, entry: string): string | undefined {
  const folders = [dirname(entry)];
  while (folders.at(-1)?.startsWith(root) && folders.at(-1) !== root) folders.push(dirname(folders.at(-1) as string));
  return folders.flatMap((folder) => [join(folder, 'index.html'), join(folder, 'public', 'index.html')]).find(isFile);
}

/** MSW's manual has the entry import its worker only in development, which a test runner is not. So that module is looked for. */
function findWorker(entry: string, source: string): string | undefined {
  return [...source.matchAll(LOADED_LATER)]
    .flatMap(
      ([, path = '']) => ['', ...ENDINGS].map((ending) => resolve(dirname(entry), path + ending)).find(isFile) ?? [],
    )
    .find((file) => /export const worker\b.*=\s*setupWorker\(/.test(readSource(file)));
}

export function findAppFiles(root: string, given: { entry: string; handlers?: string; har?: string }): AppFiles {
  const source = checkModule(given.entry, 'the file that mounts the app, such as src/main.tsx');
  if (given.handlers !== undefined)
    checkModule(given.handlers, "a module of MSW's handlers, or a recording with --har");
  if (given.har !== undefined) readHar(given.har);
  const entry = resolve(given.entry);
  const htmlFile = findPage(root, entry);
  const ids = new Set([...source.matchAll(MOUNT_POINT)].map(([, byId, bySelector]) => byId ?? bySelector));
  const fromRoot = (path: string | undefined): string | undefined => path && posix(relative(root, resolve(path)));
  return {
    entry: fromRoot(entry) as string,
    handlers: fromRoot(given.handlers ?? (given.har ? undefined : findWorker(entry, source))),
    har: fromRoot(given.har),
    htmlFile: fromRoot(htmlFile),
    html: htmlFile ? undefined : [...ids].map((id) => `<div id="${id}"></div>`).join('') || undefined,
  };
}

/**
 * The variables that the app has in development, and that the runner would not give it. Those of `.env.test` and of the
 * command's own environment go first. A value that refers to another is left to the runner.
 */
export function developmentVariables(root: string): NodeJS.ProcessEnv {
  const read = (...endings: string[]): [string, string | undefined][] =>
    endings
      .map((ending) => join(root, `.env${ending}`))
      .filter(existsSync)
      .flatMap((file) => Object.entries(parseEnv?.(readFileSync(file, 'utf8')) ?? {}));
  const variables = read('', '.local', '.development', '.development.local', '.test', '.test.local');
  return Object.fromEntries(
    [...new Map(variables)].filter(
      ([name, value]) => /^(VITE|REACT_APP)_/.test(name) && !(name in process.env) && !value?.includes('$'),
    ),
  );
}
