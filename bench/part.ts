// One measurement, in a process of its own. It prints its result as JSON.
import { measureCells } from './cells.ts';
import { measureJobs } from './jobs.ts';

const [part, rows] = process.argv.slice(2);
console.log(JSON.stringify(part === 'cells' ? measureCells() : measureJobs(Number(rows), part === 'heap')));
