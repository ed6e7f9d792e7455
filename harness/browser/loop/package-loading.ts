import { join } from 'node:path';
import { callers } from './call-site';

const MAX_FRAMES = 40;
const HARNESS = join(__dirname, '..', '..');
const PACKAGE = /[\\/]node_modules[\\/]/;
const LOADER =
  /^node:internal[\\/]modules|[\\/]node_modules[\\/](jest-runtime|vite-node)[\\/]|[\\/]module-(evaluator|runner)\.js$/;

export interface CallingPackage {
  file: string;
  /** The call comes from code that a package runs as it loads, with no code of the project's in between. */
  isLoading: boolean;
}

/** The package that has called into the harness. Undefined if the project's own code has. */
export function callingPackage(): CallingPackage | undefined {
  const files = callers(callingPackage, MAX_FRAMES)
    .map((frame) => frame.getFileName() ?? '')
    .filter((file) => file && !file.startsWith(HARNESS) && !/[\\/]node_modules[\\/]jsdom[\\/]/.test(file));
  const [file] = files;
  if (!file || !PACKAGE.test(file)) return undefined;
  const starter = files.find((other) => LOADER.test(other) || !PACKAGE.test(other));
  return { file, isLoading: LOADER.test(starter ?? '') };
}
