using System.CommandLine;
using NATS.Client.Core;
using NATS.NKeys;
using static Keyway.Tool.Queue.ConnectionArguments;

namespace Keyway.Tool.Queue;

/// <summary>Gathers the credentials from the URL, the options and the environment.</summary>
internal static class Credentials
{
    public static NatsAuthOpts Read(ParseResult parsed, ServerUrls servers)
    {
        NatsAuthOpts login = servers.UserInfo.Length > 0 ? FromUrl(servers.UserInfo) : FromSettings(parsed);
        if (Creds.ReadPath(parsed) is { } credsFile)
        {
            return login with { CredsFile = credsFile };
        }

        return NKey.ReadPath(parsed) is { } seedFile ? WithNKey(login, seedFile) : login;
    }

    private static NatsAuthOpts FromUrl(string userInfo)
    {
        string[] parts = [.. userInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        return parts is [string user, string password]
            ? new NatsAuthOpts { Username = user, Password = password }
            : new NatsAuthOpts { Token = parts[0] };
    }

    private static NatsAuthOpts FromSettings(ParseResult parsed)
    {
        string? user = User.Read(parsed);
        string? password = Password.Read(parsed);
        if (password is null || Token.IsOnCommandLine(parsed))
        {
            return new NatsAuthOpts { Token = Token.Read(parsed) ?? user };
        }

        if (user is null)
        {
            throw new ToolException($"{Password} needs {User}.");
        }

        return new NatsAuthOpts { Username = user, Password = password };
    }

    // The client's own reader wants the public key in the file too, but the usual file has only the seed.
    private static NatsAuthOpts WithNKey(NatsAuthOpts login, string seedFile)
    {
        const string UserSeedStart = "SU";
        string seed = File.ReadLines(seedFile)
            .Select(line => line.Trim())
            .FirstOrDefault(line => line.StartsWith(UserSeedStart, StringComparison.Ordinal))
            ?? throw new ToolException($"The file of {NKey} has no user's seed, which is a line that starts with SU.");
        try
        {
            using KeyPair keys = KeyPair.FromSeed(seed);
            return login with { Seed = seed, NKey = keys.GetPublicKey() };
        }
        catch (Exception exception) when (exception is NKeysException or ArgumentException)
        {
            throw new ToolException($"The seed in the file of {NKey} is damaged.");
        }
    }
}
