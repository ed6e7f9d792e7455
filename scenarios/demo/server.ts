export interface Task {
  id: number;
  project: string;
  title: string;
}

export const PROJECTS = ['Garden', 'Kitchen'];

/** The app's server, as a function of a `Request`. */
export function createServer(): (request: Request) => Promise<unknown> {
  const tasks: Task[] = [
    { id: 1, project: 'Garden', title: 'Prune the roses' },
    { id: 2, project: 'Kitchen', title: 'Descale the kettle' },
  ];
  return async (request) => {
    const [, , , project] = new URL(request.url).pathname.split('/');
    if (!project) return PROJECTS;
    if (request.method === 'GET') return tasks.filter((task) => task.project === project);
    const { title } = (await request.json()) as Pick<Task, 'title'>;
    tasks.push({ id: tasks.length + 1, project, title });
    return tasks.at(-1);
  };
}
