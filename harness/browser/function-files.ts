import type { Runtime } from 'node:inspector';
import { ask, HAND_OVER, slotOf, withDebugger } from './inspector';

const files = new WeakMap<object, string>();

/** The file that defines each function, or an empty string where V8 does not say. The first look at a function is slow. */
export function filesOfFunctions(functions: object[]): string[] {
  const unknown = functions.filter((it) => !files.has(it));
  const urls = new Map<string, string>();
  if (unknown.length > 0) {
    withDebugger(
      (session) => {
        for (const it of unknown) {
          Reflect.set(process, HAND_OVER, it);
          const { objectId } =
            ask<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', { expression: slotOf('process') })?.result ??
            {};
          const { internalProperties } =
            ask<Runtime.GetPropertiesReturnType>(session, 'Runtime.getProperties', { objectId, ownProperties: true }) ??
            {};
          const location = internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
          files.set(it, urls.get(location?.scriptId) ?? '');
        }
        Reflect.deleteProperty(process, HAND_OVER);
      },
      (session) => session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url)),
    );
  }
  return functions.map((it) => files.get(it) ?? '');
}
