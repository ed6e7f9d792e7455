// The resolver of the catalogue's Jest. It follows the target that the environment has set.
import { createResolver, type Resolver, type ResolverOptions } from '../jest/resolver';

const resolvers = new Map<string, Resolver>();

export function sync(request: string, options: ResolverOptions): string {
  const target = process.env.INTERLEAVE_TARGET;
  if (!target) return options.defaultResolver(request, options);
  const resolver = resolvers.get(target) ?? createResolver(JSON.parse(target));
  resolvers.set(target, resolver);
  return resolver.sync(request, options);
}
