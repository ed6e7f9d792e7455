import { callers } from '../loop/call-site';
import type { Callable } from './properties';

const RUNNER =
  /^node:internal[\\/]modules|[\\/]node_modules[\\/](jest-circus|jest-jasmine2|@?vitest|vite|vite-node)[\\/]/;
const FRAMES = 8;

/** Whether the test runner or Node's module loader called `callee`. Frames of this folder's wrappers are skipped. */
export function calledByRunner(callee: Callable): boolean {
  const files = callers(callee, FRAMES).map((frame) => frame.getFileName() ?? '');
  return RUNNER.test(files.find((file) => file && !file.startsWith(__dirname)) ?? '');
}
