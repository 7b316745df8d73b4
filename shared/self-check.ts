// The calls of "Check this installation", which tries on Google what the add-on assumes about it.
import * as v from 'valibot';

export const CHECK_INPUTS = {
  echo: v.object({ text: v.string() }),
};

export interface CheckOutputs {
  echo: { text: string };
}
