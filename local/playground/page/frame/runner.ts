import { toClient, toServer } from '../../../google/bridge.ts';
import { host } from './host.ts';

type Handler = (value: unknown, userObject: unknown) => void;

interface Handlers {
  success?: Handler;
  failure?: Handler;
  userObject?: unknown;
}

function invoke(functionName: string, args: unknown[], { success, failure, userObject }: Handlers): void {
  function fail(name: string, message: string): void {
    const error = Object.assign(new Error(message), { name });
    if (failure) failure(error, userObject);
    else console.error(error);
  }
  // If the frame was closed during the call, neither of its handlers runs.
  host()
    .run(functionName, toServer(args))
    .then(
      ({ result, error }) => {
        if (!frameElement) return;
        if (error === undefined) success?.(toClient(result), userObject);
        else fail('ScriptError', error);
      },
      () => frameElement && fail('ScriptError', 'NetworkError: Connection failure due to HTTP 0'),
    );
}

/** `google.script.run`. Each `with…` method gives a new runner, and any other name calls the server. */
export function createRunner(handlers: Handlers = {}): object {
  const methods = {
    withSuccessHandler: (success: Handler) => createRunner({ ...handlers, success }),
    withFailureHandler: (failure: Handler) => createRunner({ ...handlers, failure }),
    withUserObject: (userObject: unknown) => createRunner({ ...handlers, userObject }),
  };
  return new Proxy(methods, {
    get(target, name) {
      if (typeof name === 'symbol' || name in target || name === 'then' || name.endsWith('_'))
        return Reflect.get(target, name) as unknown;
      return (...args: unknown[]) => invoke(name, args, handlers);
    },
  });
}
