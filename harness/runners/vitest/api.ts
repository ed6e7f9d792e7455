// Vitest's own types, which only these files may name: a project that has Jest alone cannot resolve them.
import type * as InWorker from 'vitest' with { 'resolution-mode': 'import' };
import type * as InNode from 'vitest/node' with { 'resolution-mode': 'import' };

export type { InNode, InWorker };
