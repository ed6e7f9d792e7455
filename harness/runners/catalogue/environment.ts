// The environment of the catalogue's Jest, whose processes play nothing else.
import vm from 'node:vm';
import InterleaveEnvironment from '../jest/environment';

const { compileFunction } = vm;
const compiled = new WeakMap<object, Map<string, ReturnType<typeof compileFunction>>>();

// The catalogue's test file loads React and the harness many times. Jest would compile them each time, and V8 would then
// warm each copy up from nothing. Calling one compiled body again gives new module state without either.
vm.compileFunction = (code, parameters, options) => {
  const { filename, parsingContext } = options ?? {};
  if (!filename || !parsingContext) return compileFunction(code, parameters, options);
  const bodies = compiled.get(parsingContext) ?? new Map();
  const body = bodies.get(filename) ?? compileFunction(code, parameters, options);
  compiled.set(parsingContext, bodies.set(filename, body));
  return body;
};

/** Sets the variables that say what to play and on which target, since one process plays several in turn. */
export default class ScenarioEnvironment extends InterleaveEnvironment {
  constructor(...[config, context]: ConstructorParameters<typeof InterleaveEnvironment>) {
    Object.assign(process.env, config.projectConfig.testEnvironmentOptions.variables);
    super(config, context);
  }
}
