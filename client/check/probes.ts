// What is tried from the browser: its own cryptography, the bridge to the server, and the server's speed.
import { addressOf, secretOfAsync } from '../../shared/format/keys.ts';
import { expectSame, failedFinding, type ProbeResult } from '../../shared/self-check.ts';
import { toBase64 } from '../../shared/format/bytes.ts';
import { figure } from '../../shared/wording.ts';
import { call, random } from '../bridge.ts';

const CIPHER_CELLS = 5_000;
/** Sizes to send through the bridge. The largest is above the 1.7 MB that a page of the private view aims at. */
const PAYLOADS = [100_000, 1_000_000, 2_000_000];
const KNOWN = {
  password: 'ColumnSeal check é',
  salt: 'check',
  address: 'cspub1wrl2es25rdejwfmd7taq4wym3jd8kezgdlgeyalqknhyur43gg6srq9dnl',
};

const secondsSince = (began: number) => `${((Date.now() - began) / 1000).toFixed(1)} s`;
const perSecond = (ms: number) => figure(Math.round((CIPHER_CELLS * 1000) / Math.max(1, ms)));

async function attempt(title: string, probe: () => Promise<string | undefined>): Promise<ProbeResult> {
  try {
    return { title, passed: true, detail: await probe() };
  } catch (error) {
    return failedFinding(title, error);
  }
}

async function drawRandomBytes() {
  expectSame('Distinct draws', new Set([1, 2, 3].map(() => toBase64(random(32)))).size, 3);
  return undefined;
}

async function deriveKey() {
  const began = Date.now();
  expectSame('The address', addressOf(await secretOfAsync(KNOWN.password, KNOWN.salt)), KNOWN.address);
  return secondsSince(began);
}

async function echo(length: number) {
  const text = 'é😀"\\\n</script>'.padEnd(length, '0123456789');
  const began = Date.now();
  expectSame('The text came back intact', (await call('echo', { text })).text === text, true);
  return secondsSince(began);
}

async function timeCipher() {
  const { encryptMs, decryptMs } = await call('measureCipher', { cells: CIPHER_CELLS });
  return `${perSecond(encryptMs)} cells a second to encrypt, ${perSecond(decryptMs)} to decrypt`;
}

export const probeBrowser = async (): Promise<ProbeResult[]> => [
  await attempt('The browser gives secure random bytes', drawRandomBytes),
  await attempt('A password becomes the right key', deriveKey),
];

export async function probeSpeed(): Promise<ProbeResult[]> {
  const findings = [await attempt('The cipher runs on the server', timeCipher)];
  for (const length of PAYLOADS)
    findings.push(await attempt(`${length / 1e6} MB goes to the server and back`, () => echo(length)));
  return findings;
}
