// Node would give the whole of a CommonJS module as its default export.
export { type InterleavePlugin, interleave, interleave as default } from './plugin.js';
