import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../report/printable';
import { InterleaveError } from '../trace/interleave-error';

const EXTENSIONS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'];

export interface Manifest {
  jest?: unknown;
  scripts?: { test?: unknown };
  dependencies?: object;
  devDependencies?: object;
}

/** A file of the project. Its path is relative, with forward slashes. */
export interface ProjectFile {
  path: string;
  text: string;
}

export function readText(root: string, path: string): ProjectFile {
  try {
    return { path, text: readFileSync(join(root, path), 'utf8').replace(/^\uFEFF/, '') };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InterleaveError(`Cannot read ${join(root, path)} (${code}). Run this in the directory of your project.`);
  }
}

export function readManifest(root: string): Manifest {
  const { text } = readText(root, 'package.json');
  try {
    return { ...JSON.parse(text) };
  } catch (error) {
    throw new InterleaveError(
      `package.json is not JSON in UTF-8 (${printable((error as Error).message)}). Correct it first.`,
    );
  }
}

export function configOf(root: string, tool: string, manifest: Manifest): ProjectFile | undefined {
  if (tool === 'jest' && manifest.jest !== undefined) return readText(root, 'package.json');
  const path = EXTENSIONS.map((extension) => `${tool}.config.${extension}`).find((each) =>
    existsSync(join(root, each)),
  );
  return path ? readText(root, path) : undefined;
}

/** Asks Node, which also knows NODE_PATH and Yarn's Plug'n'Play. */
export function installedPackage(directory: string, name: string): { manifest: string; version: string } | undefined {
  try {
    const manifest = require.resolve(`${name}/package.json`, { paths: [directory] });
    return { manifest, version: require(manifest).version };
  } catch {
    return undefined;
  }
}
