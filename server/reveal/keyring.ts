export { Keyring, type Unlocked, type Unlocker } from '../../shared/reveal/keyring.ts';
