using System.Diagnostics;

namespace Keyway.Testing;

/// <summary>What a program printed, and how it ended.</summary>
internal sealed record Command(int ExitCode, string Output, string Error)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>The assembly of a project of the checkout, in the configuration that the tests were built in.</summary>
    public static string Built(string project) =>
        Checkout.PathOf($"artifacts/bin/{project}/{new DirectoryInfo(AppContext.BaseDirectory).Name}/{project}.dll");

    public static ProcessStartInfo Describe(string program, IEnumerable<string> arguments, string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? Checkout.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A build node that outlives its build would hold the pipes open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        return start;
    }

    public static Task<Command> DotnetAsync(string? folder, params string[] arguments) =>
        RunAsync(Describe("dotnet", arguments, folder));

    public static async Task<Command> RunAsync(ProcessStartInfo start, Func<Stream, Task>? writeInput = null)
    {
        using Process process = Process.Start(start)!;
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            await (writeInput?.Invoke(process.StandardInput.BaseStream) ?? Task.CompletedTask).WaitAsync(Patience);
            process.StandardInput.Close();
            await process.WaitForExitAsync().WaitAsync(Patience);
            return new Command(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public Command AssertSuccess()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}.\n{Output}\n{Error}");
        return this;
    }
}
