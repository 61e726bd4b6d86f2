namespace Keyway.Benchmarks;

/// <summary>
/// Times the build of 1,000 actions with a call to each, in projects outside the checkout that use the packed library.
/// </summary>
internal static class BuildTime
{
    private const int Actions = 1000;
    private const int Rounds = 9;

    public static void Run()
    {
        DirectoryInfo root = Directory.CreateTempSubdirectory("keyway-build-time");
        Shell.Run(Shell.Checkout, "dotnet", "pack", "src/Keyway", "-o", Path.Combine(root.FullName, "feed"));
        (string Name, string Folder, List<double> Seconds)[] projects =
        [
            Create(
                root,
                "Mediator",
                """<PackageReference Include="Mediator.Abstractions" Version="3.0.2" /><PackageReference Include="Mediator.SourceGenerator" Version="3.0.2" /><PackageReference Include="Microsoft.Extensions.DependencyInjection.Abstractions" Version="10.0.12" />""",
                MediatorSource()
            ),
            Create(
                root,
                "KeywayTenPerClass",
                """<PackageReference Include="Keyway" Version="*" />""",
                KeywaySource(perClass: 10)
            ),
            Create(
                root,
                "KeywayOnePerClass",
                """<PackageReference Include="Keyway" Version="*" />""",
                KeywaySource(perClass: 1)
            ),
            Create(
                root,
                "ItsCodeAlone",
                """<PackageReference Include="Keyway" Version="*" />""",
                KeywaySource(perClass: 1)
            ),
        ];
        KeepOnlyGeneratedCode(projects[^1].Folder);

        // The first rounds warm the compiler server.
        for (int round = -3; round < Rounds; round++)
        {
            foreach (var (_, folder, seconds) in projects)
            {
                double time = Shell.Seconds(() =>
                    Shell.Run(folder, "dotnet", "build", "--no-restore", "--no-incremental")
                );
                seconds.AddRange(round < 0 ? [] : [time]);
            }
        }

        foreach (var (name, _, seconds) in projects)
        {
            Console.WriteLine(
                $"{name, -20}{Interleaved.Quantile(seconds, 0.5), 6:F2} s{Interleaved.Quantile(seconds.Zip(projects[0].Seconds, (own, peer) => own / peer), 0.5), 8:F2}"
            );
        }

        root.Delete(recursive: true);
    }

    /// <summary>
    /// The floor: what the compiler needs for the generated code as plain files, with our generator and analyzers off.
    /// </summary>
    private static void KeepOnlyGeneratedCode(string folder)
    {
        Shell.Run(
            folder,
            "dotnet",
            "build",
            "-p:EmitCompilerGeneratedFiles=true",
            "-p:CompilerGeneratedFilesOutputPath=Generated"
        );
        File.WriteAllText(
            Path.Combine(folder, "Directory.Build.targets"),
            """
            <Project>
              <Target Name="RemoveKeyway" BeforeTargets="CoreCompile">
                <ItemGroup><Analyzer Remove="@(Analyzer)" Condition="'%(Analyzer.NuGetPackageId)' == 'Keyway'" /></ItemGroup>
              </Target>
            </Project>
            """
        );
    }

    private static (string, string, List<double>) Create(
        DirectoryInfo root,
        string name,
        string references,
        string source
    )
    {
        string folder = root.CreateSubdirectory(name).FullName;
        File.WriteAllText(Path.Combine(folder, "Source.cs"), source);
        Shell.CreateProject(folder, references);
        return (name, folder, []);
    }

    private static string MediatorSource() =>
        "using Mediator;\nnamespace App;\npublic sealed record Reply(int Value);\n"
        + Each(i =>
            $$"""
                public sealed record Request{{i}}(int Id) : IRequest<Reply>;
                public sealed class Handler{{i}} : IRequestHandler<Request{{i}}, Reply> { public ValueTask<Reply> Handle(Request{{i}} request, CancellationToken token) => new(new Reply(request.Id)); }
                public static partial class Calls { public static ValueTask<Reply> Call{{i}}(IMediator app) => app.Send(new Request{{i}}(1)); }
                """
        );

    private static string KeywaySource(int perClass) =>
        "using Keyway;\nnamespace App;\npublic sealed record Reply(int Value);\n[Schema] public sealed partial class Api;\n"
        + Each(i =>
            $$"""
                public sealed record Request{{i}}(int Id);
                {{(i % perClass == 0 ? $"[Path<Api>(\"path{i / 10}\")]" : "")}}
                public sealed partial class Handler{{i
                    / perClass}} { public ValueTask<Reply> Method{{i}}(Request{{i}} request, CancellationToken token) => new(new Reply(request.Id)); }
                public static partial class Calls { public static ValueTask<Reply> Call{{i}}(Dispatcher<Api> app) => app.SendAsync(Api.Path{{i
                    / 10}}.Method{{i}}, new Request{{i}}(1)); }
                """
        );

    private static string Each(Func<int, string> source) =>
        string.Join('\n', Enumerable.Range(0, Actions).Select(source));
}
