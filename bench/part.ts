// One measurement, in a process of its own. It prints its result as JSON.
import { measureCells } from './cells.ts';
import { measureJobs } from './jobs.ts';
import { measurePeople } from './people.ts';

const WARM_UP_ROWS = 10_000;

const [part = '', rows] = process.argv.slice(2);
// This warms up the stand-in. The add-on's own code starts afresh in every execution.
if (part === 'jobs') measureJobs(WARM_UP_ROWS, false);
const PARTS: Record<string, () => unknown> = {
  cells: measureCells,
  jobs: () => measureJobs(Number(rows), false),
  heap: () => measureJobs(Number(rows), true),
  people: () => measurePeople(Number(rows)),
};
console.log(JSON.stringify(PARTS[part]?.()));
