// Chooses, from a stack, the line of the app that a report should name.
import { isAbsolute, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { LineFinder } from '../../report/diagnosis/records';

/** Stores and middleware put many frames between the app's line and React. */
const MAX_FRAMES = 80;
const FRAME = /^\s*at (async )?(?:.*? \()?((?:file:\/\/|[/\\]|[a-z]:).*):(\d+):(\d+)\)?$/i;
/** Below such a frame lies other work, which only happened to be running when React or the browser called the app. */
const CALLS_THE_APP = /[\\/]node_modules[\\/](react-dom|react-test-renderer|scheduler|jsdom)[\\/]/;
const DECLARATION = /^(?:export\s+)?(?:default\s+)?(?:async\s+)?(?:function\*?|class|const|let|var)\s+([\w$]+)/;
/** This package's own code, as it is built and as its source maps name it. */
const OWN_FOLDERS = [join(__dirname, '..', '..'), join(__dirname, '..', '..', '..', '..', 'harness')];

interface Frame {
  path: string;
  line: number;
  column: number;
  /** V8 adds the functions that await the running one. */
  isAsync: boolean;
}

/** V8 formats the stack, and the runner maps it to the source, only when `stack` is read. */
export function captureStack(): { stack?: string } {
  const holder = {};
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = MAX_FRAMES;
  Error.captureStackTrace(holder, captureStack);
  Error.stackTraceLimit = stackTraceLimit;
  return holder;
}

const isOfApp = ({ path }: Frame): boolean =>
  !/[\\/]node_modules[\\/]/.test(path) &&
  OWN_FOLDERS.every((folder) => /^\.\./.test(relative(folder, path)) || isAbsolute(relative(folder, path)));

/** The app's frames, innermost first, as far as they belong to one call from React or the browser. */
function appFrames(stack: string): Frame[] {
  const all = stack.split('\n').flatMap((text): Frame[] => {
    const [, isAsync, place, line, column] = FRAME.exec(text) ?? [];
    // Code that `eval` or `new Function` made has no file.
    if (!place || text.includes('eval at ')) return [];
    const path = place.startsWith('file:') ? fileURLToPath(place) : place.replace(/\?.*/, '');
    return [{ path, line: Number(line), column: Number(column), isAsync: Boolean(isAsync) }];
  });
  // The innermost frames are those of the setter or of `fetch` itself.
  const start = all.findIndex(
    ({ path }) => !CALLS_THE_APP.test(path) && !OWN_FOLDERS.some((folder) => path.startsWith(folder)),
  );
  const end = all.findIndex(({ path }, at) => at > start && CALLS_THE_APP.test(path));
  return all.slice(Math.max(start, 0), end < 0 ? undefined : end).filter(isOfApp);
}

export class AppLines {
  private readonly sources = new Map<string, string[]>();

  /** `readSource` gives the text of a file, if it can be read. */
  constructor(private readonly readSource: (path: string) => string | undefined) {}

  /**
   * For a write, the outermost line is the one that got the late reply and should have checked it. In
   * `await save(); go('saved');` that is the call of `go`, and not the setter inside it. A helper that only passes a
   * reply on is no place for that check, so a component's line is preferred.
   */
  ofWrite(holder = captureStack()): LineFinder {
    return this.finder(holder, (frames) => frames.filter(({ isAsync }) => !isAsync).toReversed());
  }

  /** For a request or a timer it is the innermost line of a component or a hook, and so not that of a helper such as `getJson`. */
  ofStart(holder = captureStack()): LineFinder {
    return this.finder(holder, (frames) => frames, /^(use)?[A-Z]/);
  }

  ofError(error: { stack?: string }): LineFinder {
    return this.finder(error, (frames) => frames.slice(0, 1));
  }

  private finder(holder: { stack?: string }, order: (frames: Frame[]) => Frame[], preferred = /^[A-Z]/): LineFinder {
    return () => {
      const frames = order(appFrames(String(holder.stack)));
      const within = (name: RegExp): Frame | undefined =>
        frames.find((frame) => name.test(this.declarationAround(frame)));
      const frame = within(preferred) ?? within(/^use[A-Z]/) ?? frames[0];
      return (
        frame && {
          file: relative(process.cwd(), frame.path).replaceAll('\\', '/'),
          line: frame.line,
          column: frame.column,
        }
      );
    };
  }

  /** The name of what the file declares, at its top level, around this line. */
  private declarationAround({ path, line }: Frame): string {
    const lines = this.sources.get(path) ?? this.readSource(path)?.split('\n') ?? [];
    this.sources.set(path, lines);
    const first = lines.slice(0, line).findLast((text) => /^[\w$]/.test(text));
    // A class that extends nothing, such as the client of an API, is no component.
    if (/\bclass\s+[\w$]+\s*(\{|implements\b)/.test(first ?? '')) return '';
    return DECLARATION.exec(first ?? '')?.[1] ?? '';
  }
}
