// Node gives the whole of a CommonJS module as its default export.
import environment from './environment.js';

export default environment.default;
