// One measurement, in a process of its own. It prints its result as JSON.
import { measureCells } from './cells.ts';
import { measureJobs } from './jobs.ts';

const WARM_UP_ROWS = 10_000;

const [part, rows] = process.argv.slice(2);
// This warms up the stand-in. The add-on's own code starts afresh in every execution.
if (part === 'jobs') measureJobs(WARM_UP_ROWS, false);
console.log(JSON.stringify(part === 'cells' ? measureCells() : measureJobs(Number(rows), part === 'heap')));
