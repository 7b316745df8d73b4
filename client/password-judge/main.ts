// Built into a file of its own, which the sidebar fetches and runs when a password is typed.
import { weaknessOf } from '../../shared/keys/password.ts';

globalThis.passwordJudge = weaknessOf;
