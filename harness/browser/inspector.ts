// These helpers use V8's debugger for what JavaScript cannot do: reading the variables that a function has closed over.
import type { Debugger, Session } from 'node:inspector';

export const HAND_OVER = Symbol.for('react-interleave.inspected');
/** Source code for the property of `owner` through which the debugger and this module pass a value to each other. */
export const slotOf = (owner: string): string => `${owner}[Symbol.for('${HAND_OVER.description}')]`;

/** Sends a command to the debugger and returns its result. A session in the same thread answers synchronously. */
export function ask<T>(session: Session, method: string, params: object = {}): T | undefined {
  let answer: T | undefined;
  session.post(method, params, (error, result) => {
    if (!error) answer = result as T;
  });
  return answer;
}

/** Calls `use` with V8's debugger. Undefined on a Node that was built without one. */
export function withDebugger<T>(use: (session: Session) => T, before?: (session: Session) => void): T | undefined {
  if (!process.features.inspector) return undefined;
  const inspector: typeof import('node:inspector') = require('node:inspector');
  const session = new inspector.Session();
  session.connect();
  try {
    before?.(session);
    ask(session, 'Debugger.enable');
    return use(session);
  } finally {
    session.disconnect();
  }
}

/**
 * Evaluates `expression` in the scope of a function that `enter` gets to call `pause`, directly or through a getter.
 * `global` is the global object of that function. It takes some tenths of a second.
 */
export function evaluateInCaller(global: object, expression: string, enter: (pause: () => null) => void): unknown {
  return withDebugger((session) => {
    session.on('Debugger.paused', ({ params }: { params: Debugger.PausedEventDataType }) => {
      const { callFrameId } = params.callFrames[1] ?? {};
      ask(session, 'Debugger.evaluateOnCallFrame', {
        callFrameId,
        expression: `void (${slotOf('globalThis')} = ${expression})`,
      });
    });
    enter(() => {
      // biome-ignore lint/suspicious/noDebugger: the pause is what gives the caller's scope.
      debugger;
      return null;
    });
    const value: unknown = Reflect.get(global, HAND_OVER);
    Reflect.deleteProperty(global, HAND_OVER);
    return value;
  });
}
