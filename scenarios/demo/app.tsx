// A small app as people write them: a router, a query cache, and a form in a dialog. It has one race.
import { type ReactElement, useState } from 'react';
import type { Libraries } from './libraries';
import type { Task } from './server';

async function request<Reply>(path: string, body?: object): Promise<Reply> {
  const response = await fetch(`/api${path}`, body && { method: 'POST', body: JSON.stringify(body) });
  return response.json();
}

/** With `isFixed`, the form is disabled while it is being sent. */
export function createApp(libraries: Libraries, isFixed = false): ReactElement {
  const { BrowserRouter, Link, Route, Routes, useParams } = libraries;
  const { QueryClient, QueryClientProvider, useMutation, useQuery, useQueryClient } = libraries;

  function NewTask({ project, close }: { project: string; close(): void }) {
    const [title, setTitle] = useState('');
    const client = useQueryClient();
    const { mutate, isPending } = useMutation({
      mutationFn: (task: object) => request(`/projects/${project}/tasks`, task),
      onSuccess: () => client.invalidateQueries({ queryKey: ['tasks', project] }).then(close),
    });
    return (
      <div role="dialog" aria-modal="true" aria-label="New task">
        <form
          onSubmit={(event) => {
            event.preventDefault();
            mutate({ title });
          }}
        >
          <fieldset disabled={isFixed && isPending}>
            <label>
              Title <input required value={title} onChange={({ target }) => setTitle(target.value)} />
            </label>
            <button type="submit">Save</button>
          </fieldset>
        </form>
      </div>
    );
  }

  function Project() {
    const { project = '' } = useParams();
    const [isAdding, setAdding] = useState(false);
    const { data } = useQuery({
      queryKey: ['tasks', project],
      queryFn: () => request<Task[]>(`/projects/${project}/tasks`),
    });
    return (
      <main>
        <h1>{project}</h1>
        <ul>{data ? data.map(({ id, title }) => <li key={id}>{title}</li>) : 'Loading'}</ul>
        <button type="button" onClick={() => setAdding(true)}>
          New task
        </button>
        {isAdding && <NewTask project={project} close={() => setAdding(false)} />}
      </main>
    );
  }

  function Projects() {
    const { data = [] } = useQuery({ queryKey: ['projects'], queryFn: () => request<string[]>('/projects') });
    const links = data.map((name) => (
      <Link key={name} to={`/projects/${name}`}>
        {name}
      </Link>
    ));
    return <nav>{links}</nav>;
  }

  return (
    <QueryClientProvider client={new QueryClient()}>
      <BrowserRouter>
        <Projects />
        <Routes>
          <Route path="/" element={<p>Choose a project.</p>} />
          <Route path="/projects/:project" element={<Project />} />
        </Routes>
      </BrowserRouter>
    </QueryClientProvider>
  );
}
