/** Compiles only if the two types are the same. */
export function sameType<A, B>(
  ..._: [<T>() => T extends A ? 1 : 2] extends [<T>() => T extends B ? 1 : 2] ? [] : [never]
): void {}

export function equal(actual: unknown, expected: unknown): void {
  const [left, right] = [actual, expected].map((value) =>
    JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? `${part}n` : part)),
  );
  if (left !== right) throw new Error(`Expected ${right}, but got ${left}.`);
}

export async function thrown(call: () => Promise<unknown>): Promise<unknown> {
  const succeeded = Symbol();
  const outcome = await call().then(
    () => succeeded,
    (error: unknown) => error,
  );
  if (outcome === succeeded) throw new Error("The call did not fail.");
  return outcome;
}

export const server = (globalThis as { process?: { argv: string[] } }).process?.argv[2] ?? "";
