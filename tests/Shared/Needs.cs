namespace Keyway.Testing;

/// <summary>
/// What some tests need beyond the .NET SDK. Each skips the test, with the reason, where it is missing.
/// </summary>
internal static class Needs
{
    public static string Program(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") + Path.PathSeparator + "/usr/sbin")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }

    /// <summary>A current nats-server, beside the older one that the system has.</summary>
    public static string CurrentNatsServer()
    {
        string? named = Environment.GetEnvironmentVariable("KEYWAY_CURRENT_NATS_SERVER");
        string path = Checkout.PathOf(string.IsNullOrEmpty(named) ? "artifacts/nats-server/nats-server" : named);
        Assert.SkipUnless(
            File.Exists(path),
            $"There is no nats-server at {path}. Run .ci/get-current-nats-server, or set KEYWAY_CURRENT_NATS_SERVER."
        );
        return path;
    }

    /// <summary>Node, with the packages of tests/node.</summary>
    public static string Node()
    {
        string node = Program("node");
        Assert.SkipUnless(
            Directory.Exists(Checkout.PathOf("tests/node/node_modules")),
            "The Node packages are not installed. Run npm ci in tests/node."
        );
        return node;
    }

    public static string Corpus(string relative)
    {
        string? corpus = Environment.GetEnvironmentVariable("KEYWAY_CORPUS");
        Assert.SkipWhen(string.IsNullOrEmpty(corpus), "KEYWAY_CORPUS does not name the folder of public test data.");
        return Path.GetFullPath(Path.Combine(corpus, relative), Checkout.Root);
    }
}
