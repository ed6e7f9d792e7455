import { type Importer, redirectTo } from '../targets/redirect';
import { chosenTarget, type InstalledTarget } from '../targets/target';

/** The part of Jest's resolver options that is read here. The rest is passed on. */
export interface ResolverOptions {
  basedir: string;
  rootDir?: string;
  extensions?: string[];
  moduleDirectory?: string[];
  paths?: string[];
  defaultResolver: Resolve<string>;
}

type Resolve<Result> = (request: string, options: ResolverOptions) => Result;

export interface Resolver {
  sync: Resolve<string>;
  async?: Resolve<Promise<string>>;
}

/** A Jest resolver that sends React and its companions to `target`, and all else to the project's `own` resolver. */
export function createResolver(target: InstalledTarget, own: Partial<Resolver> = {}): Resolver {
  const { intercept, correct } = redirectTo(target);
  const ownSync: Resolve<string> = own.sync ?? ((request, options) => options.defaultResolver(request, options));
  const ownAsync = own.async;

  const importerOf = (options: ResolverOptions): Importer => ({
    directory: options.basedir,
    resolveFrom(basedir, request) {
      const extensions = [...new Set(['.js', '.json', ...(options.extensions ?? [])])];
      return options.defaultResolver(request, { ...options, basedir, extensions, moduleDirectory: ['node_modules'] });
    },
    resolveInProject: (request) => ownSync(request, { ...options, basedir: options.rootDir ?? process.cwd() }),
  });

  return {
    sync(request, options) {
      const importer = importerOf(options);
      return intercept(request, importer) ?? correct(ownSync(request, options), importer);
    },
    ...(ownAsync && {
      async async(request, options) {
        const importer = importerOf(options);
        return intercept(request, importer) ?? correct(await ownAsync(request, options), importer);
      },
    }),
  };
}

/** The resolver for the target in `INTERLEAVE_TARGET`, chained to the module at `ownPath` if there is one. */
export function loadResolver(ownPath: string | null): Resolver | Resolve<string> {
  const loaded = ownPath ? require(ownPath) : {};
  const own: Resolve<string> | Partial<Resolver> = loaded.default ?? loaded;
  const target = chosenTarget() as InstalledTarget;
  const resolver = createResolver(target, typeof own === 'function' ? { sync: own } : own);
  // Jest before 28 takes only a function.
  return resolver.async ? resolver : resolver.sync;
}
