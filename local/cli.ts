import { messageOf } from '../shared/failure.ts';

interface Command {
  summary: string;
  load: () => Promise<{ main: (args: string[]) => void | Promise<void> }>;
}

const commands: Record<string, Command> = {
  playground: {
    summary: 'Try the add-on in your browser, with no Google account',
    load: () => import('./commands/playground.ts'),
  },
  script: {
    summary: 'Run an Apps Script file with ColumnSeal attached as a library',
    load: () => import('./commands/script.ts'),
  },
  reveal: {
    summary: 'Read a downloaded clone with your keys, and print or save a sheet',
    load: () => import('./commands/reveal.ts'),
  },
  sample: {
    summary: 'Write made-up masters to a folder',
    load: () => import('./commands/sample.ts'),
  },
  deploy: {
    summary: 'Push the add-on to your Google account',
    load: () => import('./commands/deploy.ts'),
  },
};

const help = [
  'Usage: columnseal COMMAND [OPTIONS]',
  '',
  ...Object.entries(commands).map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`),
  '',
  'Run "columnseal COMMAND --help" for its options.',
].join('\n');

const [name = '--help', ...args] = process.argv.slice(2);
try {
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (command) await (await command.load()).main(args);
  else if (name === '--help' || name === '-h') console.log(help);
  else throw new Error(`There is no command "${name}".\n\n${help}`);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
