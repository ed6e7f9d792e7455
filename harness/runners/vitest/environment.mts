import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setup, setupVM } from './pools.js';

const require = createRequire(import.meta.url);
// The project's comes first: a linked copy of this package may have another Vitest beside it.
const paths = [process.cwd(), dirname(fileURLToPath(import.meta.url))];
const version: string =
  process.env.INTERLEAVE_VITEST_VERSION ?? require(require.resolve('vitest/package.json', { paths })).version;
// Vitest 3 needs the older name, and Vitest 4 warns of it.
const transform = Number.parseInt(version, 10) < 4 ? { transformMode: 'web' } : { viteEnvironment: 'client' };

export default { name: 'react-interleave', ...transform, setup, setupVM };
