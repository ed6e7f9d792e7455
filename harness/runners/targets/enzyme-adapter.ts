// Stands in for the enzyme adapter that a project imports, when the target needs another. It runs in the test's sandbox.

import { version } from 'react';

// biome-ignore lint/style/useNodejsImportProtocol: Jest before 27 does not know the prefix.
const { TextEncoder }: typeof import('node:util') = require('util');

/** Our resolver resolves this name to the adapter for the target. */
const FITTING_ADAPTER = 'react-interleave-enzyme-adapter';

function loadFitting(): object {
  // Adapters load react-dom/server, which from 18 needs a TextEncoder that jsdom lacks.
  const lacksEncoder = !('TextEncoder' in global);
  if (lacksEncoder) Object.assign(global, { TextEncoder });
  try {
    const loaded = require(FITTING_ADAPTER);
    return loaded.default ?? loaded;
  } finally {
    if (lacksEncoder) Reflect.deleteProperty(global, 'TextEncoder');
  }
}

/**
 * An adapter that throws only when it is used, because a set-up file also configures it for tests that do not use
 * Enzyme.
 */
function refusing(): object {
  const { EnzymeAdapter } = require('enzyme');
  const refuse = (): never => {
    throw new Error(`Enzyme has no adapter for React ${version}. Move this test to Testing Library.`);
  };
  return class extends EnzymeAdapter {
    createElement = refuse;
    createRenderer = refuse;
    isValidElement = refuse;
  };
}

const Adapter = /^1[5-8]\./.test(version) ? loadFitting() : refusing();

// Some adapters are a module's exports and some its default export, so the project may expect either.
export = Object.assign(Adapter, { default: Adapter });
