// Runs one of the project's TypeScript files: node bin/run.mjs FILE [ARGUMENTS]
import { launch } from './launch.mjs';

const [file] = process.argv.splice(2, 1);
await launch(file);
