import type { Input } from '../../shared/contract.ts';

export const checkHandlers = {
  echo: (input: Input<'echo'>) => input,
};
