import { createRequire } from 'node:module';
import { setup, setupVM } from './pools.js';

const { version }: { version: string } = createRequire(import.meta.url)('vitest/package.json');
// Vitest 3 needs the older name, and Vitest 4 warns of it.
const transform = Number.parseInt(version, 10) < 4 ? { transformMode: 'web' } : { viteEnvironment: 'client' };

export default { name: 'react-interleave', ...transform, setup, setupVM };
