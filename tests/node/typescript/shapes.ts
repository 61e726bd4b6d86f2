// How C# types look from TypeScript. The server echoes a sample, and values.ts holds random ones.
import { equal, sameType, server } from "./check.js";
import { values } from "./values.js";
import {
  Colour,
  createClient,
  DayOfWeek,
  TestsMap,
  type PageOfTree,
  type Sample,
  type SampleInput,
  type Schema,
  type Tree,
} from "./Zoo.js";

sameType<Sample["big_number"], number | bigint>();
sameType<Sample["exact"], string>();
sameType<Sample["price"], number>();
sameType<Sample["day"], string>();
sameType<Sample["bytes"], string>();
sameType<Sample["maybe"], number | null>();
sameType<Sample["by_colour"], { Red?: number; "dark green"?: number }>();
sameType<Sample["weekday"], "Sunday" | "Monday" | "Tuesday" | "Wednesday" | "Thursday" | "Friday" | "Saturday">();
sameType<Sample["numbered"], 0 | 1 | 2 | 3 | 4 | 5 | 6>();
sameType<Sample["map"], number | bigint>();
equal(
  [DayOfWeek.Friday satisfies DayOfWeek, DayOfWeek[5] satisfies "Friday", Colour.Green satisfies Colour, TestsMap],
  [5, "Friday", "dark green", { North: 1, Beyond: 1n << 60n }],
);
sameType<Sample["notes"], (string | null)[]>();
sameType<Sample['odd */ "name"'], boolean>();
sameType<Sample["sometimes"], string | null | undefined>();
sameType<Sample["page"], PageOfTree>();
sameType<PageOfTree["items"], Tree[]>();
sameType<PageOfTree["first"], Tree | null>();
sameType<NonNullable<PageOfTree["pairs"]>[string]["item1"], Tree>();
sameType<NonNullable<PageOfTree["pairs"]>[string]["item2"], Tree | null>();
sameType<NonNullable<Sample["gaps"]>["items"], (string | null)[]>();
sameType<NonNullable<Sample["noted"]>["row"]["item2"], string | null>();
sameType<NonNullable<Sample["noted"]>["row"]["item3"], string>();
sameType<Tree["children"], Tree[]>();
sameType<Sample["pet"], { kind: "cat"; lives: number } | { kind: 2; tricks: string[] }>();
sameType<Sample["opaque"], unknown>();
sameType<"secret" extends keyof Sample ? true : false, false>();
sameType<SampleInput["maybe"], number | null | undefined>();
sameType<Schema["echo"]["content"], SampleInput>();

const zoo = createClient({ baseUrl: server });
for (const value of values) {
  const sample = { ...value, big_number: -9007199254740993n };
  equal(await zoo.send({ method: "echo" }, sample), sample);
}

console.log("ok");
