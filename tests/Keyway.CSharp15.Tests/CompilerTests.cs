using System.Reflection;

namespace Keyway.CSharp15.Tests;

/// <summary>Runs the C# 15 compiler, with the generator and the analyzers, on programs that it should fault.</summary>
public sealed class CompilerTests : IDisposable
{
    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_analyzers_see_the_cases()
    {
        const string Source = """
            using Keyway;
            using Microsoft.AspNetCore.Authorization;
            using System.Text.Json.Serialization;

            public union Pet(Cat, Dog);
            public union Id(int, string);
            public union Locked(int, Secret);
            public closed record Door;
            public record Cat(string Name);
            public record Dog(string Name, bool IsGood);
            [Authorize]
            public record Secret(string Code);
            [Authorize]
            public record BackDoor(string Code) : Door;
            public closed record Light;
            public record Lit(int Lumen) : Light;
            public record Room(Light[] Lights);

            [Schema] public sealed partial class Farm;
            [Path<Farm>] public interface IFarm
            {
                void Adopt(Pet pet);
                void Unlock(Locked locked);
                void Enter(Door door);
                [Http("GET", "/a/{id}")] void Find(Id id);
                [Http("GET", "/b")] void Search(Pet pet);
                [Http("GET", "/c")] void Shine(Light light);
            }

            [Schema(JsonContext = typeof(HouseJson))] public sealed partial class House;
            [Path<House>] public interface IHouse { Pet Visit(Room room); }
            [JsonSerializable(typeof(Pet)), JsonSerializable(typeof(Cat)), JsonSerializable(typeof(Room))]
            public abstract class HouseJson() : JsonSerializerContext(null) { public static HouseJson Default => null; }

            static class Caller
            {
                static void Call(Dispatcher<Farm> farm)
                {
                    _ = farm.SendAsync(Farm.Adopt, new Cat("Tom"));
                    _ = farm.SendAsync(Farm.Adopt, 7);
                }
            }
            """;
        string[] expected =
        [
            "enforced on Secret",
            "enforced on BackDoor",
            "GET has no body, and Pet does not fit in a query.",
            "Light has derived types, so it must be the body.",
            "IHouse.Visit needs JSON metadata for Dog",
            "IHouse.Visit needs JSON metadata for Lit",
            "adopt takes Pet, but the call passes int",
        ];

        Command build = await CompileAsync(
            Source,
            Checkout.PathOf("tests/Keyway.CSharp15.Tests/Fixtures/Polyfills.cs")
        );

        string[] ours = [.. build.Lines.Where(line => line.Contains(" KW", StringComparison.Ordinal))];
        Assert.All(expected, text => Assert.True(ours.Any(line => line.Contains(text)), build.Output));
        Assert.True(ours.Length == expected.Length, build.Output);
    }

    [Fact]
    public async Task The_manuals_example_runs_even_if_the_attribute_does_not_list_the_derived_types()
    {
        string[] blocks =
        [
            .. Checkout.Read("docs/csharp-15.md").Split("```cs\n").Skip(1).Select(rest => rest.Split("```")[0]),
        ];
        string polyfills = blocks[^1].Replace("public Type[] DerivedTypes { get; set; } = [];", "");
        const string Program = """"
            using Keyway;
            var serializer = new MessageSerializer<Shop>();
            var message = serializer.Read("""{"name": "orders.pay", "content": {"iban": "NL02"}}""").GetMessage();
            System.Console.Write(serializer.Write(message));

            """";
        string polyfillFile = _folder.Write("Polyfills.cs", "using System;\n" + polyfills);

        (await CompileAsync(Program + blocks[0], polyfillFile, "-target:exe")).AssertSuccess();
        string own = Path.ChangeExtension(typeof(Farm).Assembly.Location, null);
        File.Copy(Command.Built("Keyway"), _folder.PathOf("Keyway.dll"));
        Command run = await Command.DotnetAsync(
            _folder.Root,
            "exec",
            "--runtimeconfig",
            $"{own}.runtimeconfig.json",
            "Source.dll"
        );

        Assert.NotEqual(blocks[^1], polyfills);
        Assert.Equal(
            """{"name":"orders.pay","content":{"$type":"Transfer","iban":"NL02"}}""",
            run.AssertSuccess().Output
        );
    }

    private Task<Command> CompileAsync(string source, string polyfills, string target = "-target:library")
    {
        string compiler = typeof(Farm)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "Compiler")
            .Value!;
        string[] assemblies = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        IEnumerable<string> references = assemblies
            .Where(path => !path.Contains("Tests.dll", StringComparison.Ordinal))
            .Select(path => $"-reference:\"{path}\"");
        return Command.DotnetAsync(
            _folder.Root,
            compiler,
            "-nologo",
            "-langversion:15",
            "-nullable:annotations",
            "-out:Source.dll",
            target,
            $"-analyzer:{Command.Built("Keyway.Generator")}",
            "@" + _folder.Write("references.rsp", string.Join('\n', references)),
            _folder.Write("Source.cs", source),
            _folder.Write("Usings.cs", "global using System;"),
            polyfills
        );
    }
}
