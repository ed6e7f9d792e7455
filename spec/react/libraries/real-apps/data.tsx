import { check, explore, screen, simulate } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';
import { STRICT } from './support';

describe('libraries for routes, data and forms', () => {
  const load = loadPackages({
    '@reduxjs/toolkit': '2.16.0',
    '@tanstack/react-query': '5.108.9',
    'react-hook-form': '7.94.0',
    'react-redux': '9.3.1',
    'react-router': '7.18.8',
  });
  const button = (name) => () => screen.getByRole('button', { name });
  const link = (name) => () => screen.getByRole('link', { name });
  const status = () => screen.getByRole('status').textContent;

  describe('React Router', () => {
    const { createBrowserRouter, Form, Link, Outlet, RouterProvider, redirect, useLoaderData } = load('react-router');
    const User = () => <output>{useLoaderData()}</output>;
    const layout = (
      <>
        <Link to="/ada">Ada</Link>
        <Link to="/bo">Bo</Link>
        <Form method="post" action="/?index">
          <input name="name" />
        </Form>
        <Outlet />
      </>
    );
    function start(sim) {
      sim.http((request) => new URL(request.url).pathname);
      const loader = ({ params, request }) => fetch(`/api/${params.id}`, request).then((reply) => reply.text());
      const action = async ({ request }) => redirect(`/${(await request.formData()).get('name')}`);
      const children = [
        { index: true, action, element: <output>home</output> },
        { path: ':id', loader, Component: User },
      ];
      return sim.render(<RouterProvider router={createBrowserRouter([{ path: '/', element: layout, children }])} />);
    }

    test('the last link wins', async () => {
      const { runs } = await explore(async (sim) => {
        await start(sim);
        await sim.click(link('Ada'));
        await sim.click(link('Bo'));
        await sim.settle();
        expect([location.pathname, status()]).toEqual(['/bo', '/api/bo']);
      }, STRICT);
      expect(runs).toBeGreaterThan(1);
    });

    test('a form redirects, and the back button returns', () =>
      simulate(async (sim) => {
        await start(sim);
        await sim.type(screen.getByRole('textbox'), 'cy{Enter}');
        await sim.settle();
        expect(status()).toBe('/api/cy');
        await sim.run('back', () => history.back());
        expect(status()).toBe('home');
      }, STRICT));
  });

  describe('TanStack Query', () => {
    const { QueryClient, QueryClientProvider, useMutation, useQuery, useQueryClient } = load('@tanstack/react-query');
    function Likes({ read, like, cancels }) {
      const client = useQueryClient();
      const queryKey = ['likes'];
      const { data } = useQuery({ queryKey, queryFn: () => read(), initialData: 0 });
      const { mutate } = useMutation({
        mutationFn: () => like(),
        async onMutate() {
          if (cancels) await client.cancelQueries({ queryKey });
          client.setQueryData(queryKey, (count) => count + 1);
        },
      });
      return (
        <button onClick={() => mutate()} aria-label="like">
          <output>{data}</output>
        </button>
      );
    }
    const liking = (cancels) => async (sim) => {
      let likes = 0;
      const services = { read: sim.service('read', () => likes), like: sim.service('like', () => ++likes) };
      await sim.render(
        <QueryClientProvider client={new QueryClient()}>
          <Likes {...services} cancels={cancels} />
        </QueryClientProvider>,
      );
      await sim.click(button('like'));
      await sim.settle();
      expect(document.body.textContent).toBe('1');
    };

    test('a refetch overwrites an optimistic update, unless it is cancelled', async () => {
      expect((await check(liking(false), STRICT)).failure.error.message).toMatch(/Expected.*1.*Received.*0/s);
      await explore(liking(true), STRICT);
    });
  });

  describe('Redux Toolkit', () => {
    const { configureStore, createAsyncThunk, createReducer } = load('@reduxjs/toolkit');
    const { createApi, fetchBaseQuery } = load('@reduxjs/toolkit/query/react');
    const { Provider, useDispatch, useSelector } = load('react-redux');

    const search = createAsyncThunk('search', (query, { extra }) => extra(query));
    function Search() {
      const dispatch = useDispatch();
      return (
        <>
          <input onChange={(event) => dispatch(search(event.target.value))} />
          <output>{useSelector((state) => state.text)}</output>
        </>
      );
    }
    const searching = (checksId) => async (sim) => {
      const reducer = createReducer({ text: '' }, (on) =>
        on
          .addCase(search.pending, (state, { meta }) => ({ ...state, id: meta.requestId }))
          .addCase(search.fulfilled, (state, { meta, payload }) =>
            checksId && meta.requestId !== state.id ? state : { ...state, text: payload },
          ),
      );
      const thunk = { extraArgument: sim.service('search', (query) => query) };
      await sim.render(
        <Provider store={configureStore({ reducer, middleware: (defaults) => defaults({ thunk }) })}>
          <Search />
        </Provider>,
      );
      await sim.type(screen.getByRole('textbox'), 'ab');
      await sim.settle();
      expect(status()).toBe('ab');
    };

    test('a stale thunk wins, unless its id is checked', async () => {
      expect((await check(searching(false), STRICT)).failure.error.message).toMatch(/Expected.*ab.*Received.*a/s);
      await explore(searching(true), STRICT);
    });

    const api = createApi({
      baseQuery: fetchBaseQuery({ baseUrl: '/api' }),
      tagTypes: ['count'],
      endpoints: ({ query, mutation }) => ({
        count: query({ query: () => 'count', providesTags: ['count'] }),
        add: mutation({ query: () => ({ url: 'count', method: 'POST' }), invalidatesTags: ['count'] }),
      }),
    });
    function Count() {
      const [add] = api.useAddMutation();
      return <button onClick={() => add()}>{api.useCountQuery().data?.count}</button>;
    }

    test('RTK Query refetches what a mutation invalidates', () =>
      explore(async (sim) => {
        let count = 0;
        sim.http(({ method }) => ({ count: method === 'POST' ? ++count : count }));
        const middleware = (defaults) => defaults().concat(api.middleware);
        await sim.render(
          <Provider store={configureStore({ reducer: { api: api.reducer }, middleware })}>
            <Count />
          </Provider>,
        );
        await sim.click(screen.getByRole('button'));
        await sim.settle();
        expect(document.body.textContent).toBe('1');
      }, STRICT));
  });

  describe('react-hook-form', () => {
    const { useForm } = load('react-hook-form');
    function SignUp({ isFree, save, locks }) {
      const { register, handleSubmit, formState } = useForm();
      return (
        <form onSubmit={handleSubmit(save)}>
          <input {...register('name', { required: 'required', validate: (name) => isFree(name) })} />
          <output>{formState.errors.name?.message}</output>
          <button disabled={locks && (formState.isSubmitting || formState.isSubmitSuccessful)}>save</button>
        </form>
      );
    }
    async function signUp(sim, locks) {
      const save = sim.service('save', ({ name }) => sim.log(name));
      await sim.render(<SignUp isFree={sim.service('isFree', () => true)} save={save} locks={locks} />);
    }

    test('an empty field shows its error and takes the focus', () =>
      simulate(async (sim) => {
        await signUp(sim, false);
        await sim.click(button('save'));
        expect([status(), document.activeElement]).toEqual(['required', screen.getByRole('textbox')]);
      }, STRICT));

    test('Enter twice saves twice, unless the button locks', async () => {
      const twice = (locks) => async (sim) => {
        await signUp(sim, locks);
        await sim.type(screen.getByRole('textbox'), 'a{Enter}{Enter}');
        await sim.settle();
        expect(sim.logs).toHaveLength(1);
      };
      expect((await check(twice(false), STRICT)).failure.error.message).toMatch(/Received length.*2/);
      await explore(twice(true), STRICT);
    });
  });
});
