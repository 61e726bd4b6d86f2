// Counts the type instantiations that tsc needs for 1,000 actions with a call to each, exported by Keyway and declared in tRPC.
// Usage: node instantiations.mjs EMPTY_FOLDER COMMAND...   where COMMAND starts the built keyway tool and ends in its assembly.
import { execFileSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const [folder, ...tool] = process.argv.slice(2);
const modules = fileURLToPath(new URL("node_modules", import.meta.url));
const built = dirname(resolve(tool.at(-1)));
const range = (count) => [...Array(count).keys()];
const each = (write) =>
  range(1000)
    .map((i) => write(i, Math.floor(i / 10)))
    .join("\n");
const paths = (write) =>
  range(100)
    .map((path) =>
      write(
        path,
        range(10).map((i) => path * 10 + i),
      ),
    )
    .join("\n");
const run = (program, ...rest) =>
  execFileSync(program, rest, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    env: { ...process.env, MSBUILDDISABLENODEREUSE: "1" },
  });
const write = (name, text) => writeFileSync(join(folder, name), text);

mkdirSync(folder, { recursive: true });
write(
  "Large.csproj",
  `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable></PropertyGroup>
  <ItemGroup><Reference Include="${built}/Keyway.dll" /><FrameworkReference Include="Microsoft.AspNetCore.App" /><Analyzer Include="${built.replace("Keyway.Tool", "Keyway.Generator")}/Keyway.Generator.dll" /></ItemGroup>
</Project>`,
);
write(
  "Large.cs",
  `using Keyway;\n[Schema] public partial class Large;\n${each((i) => `public record In${i}(int A${i}); public record Out${i}(string B${i});`)}
${paths((path, actions) => `[Path<Large>("p${path}")] public interface IP${path} { ${actions.map((i) => `Out${i} M${i}(In${i} content);`).join(" ")} }`)}`,
);
run("dotnet", "build", join(folder, "Large.csproj"), "-o", join(folder, "out"));
write("large.ts", run(...tool, "export", join(folder, "out", "Large.dll"), "--format", "typescript"));
write(
  "keyway.ts",
  `import { createClient } from "./large.js";\nconst client = createClient({ baseUrl: "" });
${each((i, path) => `export const r${i}: string = (await client.send({ path: "p${path}", method: "m${i}" }, { a${i}: 1 })).b${i};`)}`,
);

// With plain functions as parsers, so that no validation library's types are counted against tRPC.
write(
  "trpc.ts",
  `import { createTRPCClient } from "@trpc/client";\nimport { initTRPC } from "@trpc/server";\nconst t = initTRPC.create();
const router = t.router({\n${paths((path, actions) => `p${path}: t.router({ ${actions.map((i) => `m${i}: t.procedure.input((x) => x as { a${i}: number }).mutation(() => ({ b${i}: "" }))`).join(", ")} }),`)}\n});
const client = createTRPCClient<typeof router>({ links: [] });
${each((i, path) => `export const r${i}: string = (await client.p${path}.m${i}.mutate({ a${i}: 1 })).b${i};`)}`,
);
write("package.json", '{ "type": "module" }');
symlinkSync(modules, join(folder, "node_modules"), "junction");

const count = (name) => {
  write(
    "tsconfig.json",
    JSON.stringify({
      files: [name],
      compilerOptions: {
        strict: true,
        noEmit: true,
        skipLibCheck: true,
        target: "es2022",
        module: "nodenext",
        types: [],
      },
    }),
  );
  return Number(
    /Instantiations:\s+(\d+)/.exec(
      run(process.execPath, join(modules, "typescript/bin/tsc"), "-p", folder, "--extendedDiagnostics"),
    )[1],
  );
};
console.log(JSON.stringify({ keyway: count("keyway.ts"), trpc: count("trpc.ts") }));
