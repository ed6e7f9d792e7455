import { lendDesktopFeatures } from '../../browser/app/desktop';
import { showIndexPage } from '../../browser/app/index-page';
import { WORKER_HANDLERS_KEY } from '../../browser/app/msw-worker';
import { type HttpHandler, isHttpHandler } from '../../browser/network/server';
import { override } from '../../react/intercept';
import { InterleaveError } from '../../trace/interleave-error';
import type { Servers } from './network-steps';
import { need, type StepContext, step } from './step-context';

export interface LoadAppOptions {
  /** The path of the app's `index.html`, from the working directory. */
  htmlFile?: string;
  /** In place of `htmlFile`, the page's markup. Default: `<div id="root"></div>`. */
  html?: string;
  /**
   * Loads the module of a fake server, anew and before the app. It exports MSW's handlers or a function of a `Request`,
   * as `handlers` or as its default, or else MSW's `worker` or `server`.
   */
  handlers?: () => unknown;
  /** The address at which the app starts, such as `/settings`. */
  url?: string;
}

export interface AppSteps {
  /**
   * Prepares the run for a whole app, as `roam` and `loadApp` do. The window gets `matchMedia`, a clipboard and other
   * parts that jsdom lacks, and each request's handler draws random numbers of its own.
   */
  wholeApp(): void;
  /** Loads an app's entry file anew, as in `sim.loadApp(() => import('./main'))`. That file mounts the app itself. */
  loadApp(load: () => unknown, options?: LoadAppOptions): Promise<void>;
}

const listsHandlers = (value: unknown): value is { listHandlers(): unknown } => 'listHandlers' in Object(value);

/** The handlers that a module exports in one of the usual ways. */
function handlersIn(module: unknown): HttpHandler[] {
  const { handlers, default: main, worker, server } = Object(module);
  const exported: unknown = handlers ?? main?.handlers ?? main ?? worker ?? server ?? module;
  const list = [listsHandlers(exported) ? exported.listHandlers() : exported].flat(2);
  if (list.every(isHttpHandler)) return list;
  throw new InterleaveError(
    `The module of handlers exports ${Object.keys(Object(module)).join(', ') || 'nothing'}, but no handlers. Export a list ` +
      "of MSW's handlers, or a function of a Request, under the name `handlers` or as the default.",
  );
}

export function appSteps(context: StepContext, { http, sockets }: Servers): AppSteps {
  const { run, driver } = context;
  const { window } = run.host;
  let isPrepared = false;

  function wholeApp(): void {
    run.assertLive();
    if (isPrepared) return;
    isPrepared = true;
    // Handlers that the scenario gives go before those that the app's own worker has.
    const serveWorker = (handlers: () => readonly HttpHandler[]): void => http.followLast(handlers);
    run.restorers.push(override(globalThis, WORKER_HANDLERS_KEY, serveWorker));
    run.restorers.push(...lendDesktopFeatures(window), run.world.randomStreams.separate());
    sockets.acceptsUnserved = true;
  }

  /** A script that fails does not stop a page. One with a placeholder that a server fills in, such as `%CONFIG%`, fails here. */
  function runInlineScript(source: string): void {
    try {
      // biome-ignore lint/security/noGlobalEval: this is how a browser runs a script of the page.
      globalThis.eval(source);
    } catch (error) {
      run.notices.add(`An inline script of the app's page failed, and the app started without it: ${error}.`);
    }
  }

  async function loadApp(load: () => unknown, options: LoadAppOptions = {}): Promise<void> {
    need(typeof load === 'function', 'loadApp', "a function such as () => import('./main')", load);
    const { htmlFile, handlers, url = location.href } = options;
    const { html = htmlFile ? run.host.services.readHtml(htmlFile) : '<div id="root"></div>' } = options;
    need(typeof html === 'string', 'loadApp', "the markup of the app's page for html", html);
    need(!handlers || typeof handlers === 'function', 'loadApp', "() => import('./handlers') for handlers", handlers);
    const isOwnAddress = URL.canParse(url, location.href) && new URL(url, location.href).origin === location.origin;
    need(isOwnAddress, 'loadApp', `a path such as '/settings', or an address on ${location.origin}, for url`, url);
    wholeApp();
    run.isolateModules();
    let outcome: 'loaded' | { error: unknown } | undefined;
    async function loadModules(): Promise<void> {
      if (handlers) http.use(handlersIn(await handlers()), {});
      await load();
    }
    const start = (): void => {
      history.replaceState(null, '', url);
      for (const source of showIndexPage(window, html)) runInlineScript(source);
      loadModules().then(
        () => (outcome = 'loaded'),
        (error) => (outcome = { error }),
      );
    };
    await driver.inputs.task({ actor: 'script', label: 'load the app', run: start });
    // An entry with a top-level await may need replies and timers before it has loaded.
    await driver.waiting.until(() => outcome !== undefined);
    if (!outcome)
      throw new InterleaveError(
        'The app never finished loading: it awaits something that does not come. Look for a top-level await in its entry file, and give a handler for any request that it waits for.',
      );
    if (outcome !== 'loaded') throw outcome.error;
  }

  return { wholeApp, loadApp: step(context, 'loadApp', loadApp) };
}
