import type { ComponentType, ReactNode } from 'react';

export const PACKAGES = { '@tanstack/react-query': '5.108.9', 'react-router': '7.18.8' };

interface QueryClient {
  invalidateQueries(filter: { queryKey: unknown[] }): Promise<void>;
}

/** The parts of React Router and TanStack Query that the app uses. Both are installed in the cache, without their types. */
export interface Libraries {
  BrowserRouter: ComponentType<{ children: ReactNode }>;
  Routes: ComponentType<{ children: ReactNode }>;
  Route: ComponentType<{ path: string; element: ReactNode }>;
  Link: ComponentType<{ to: string; children: ReactNode }>;
  useParams(): Record<string, string | undefined>;
  QueryClient: new () => QueryClient;
  QueryClientProvider: ComponentType<{ client: QueryClient; children: ReactNode }>;
  useQueryClient(): QueryClient;
  useQuery<Data>(options: { queryKey: unknown[]; queryFn(): Promise<Data> }): { data?: Data };
  useMutation<Input>(options: { mutationFn(input: Input): Promise<unknown>; onSuccess(): unknown }): {
    mutate(input: Input): void;
    isPending: boolean;
  };
}
