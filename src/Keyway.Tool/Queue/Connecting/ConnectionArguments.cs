using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using NATS.Client.Core;

namespace Keyway.Tool.Queue;

/// <summary>
/// The options that say how to reach the server. They and their environment variables have the names that the NATS
/// command line gives them. No error quotes a value.
/// </summary>
internal static partial class ConnectionArguments
{
    public static readonly Setting User = new("--user", "NATS_USER", "NAME", "A user's name, or a token.");
    public static readonly Setting Password = new("--password", "NATS_PASSWORD", "PASSWORD", "The user's password.");
    public static readonly Setting Token = new("--token", "NATS_TOKEN", "TOKEN", "A token.");
    public static readonly Setting Creds = new("--creds", "NATS_CREDS", "FILE", "A user's JWT and seed.");
    public static readonly Setting NKey = new("--nkey", "NATS_NKEY", "FILE", "The seed of a user's NKey.");

    private static readonly Setting Server = new(
        "--server",
        "NATS_URL",
        "URL",
        "The server, or several joined by commas."
    );
    private static readonly Setting Authority = new("--tlsca", "NATS_CA", "FILE", "The authority to trust, as PEM.");
    private static readonly Setting Certificate = new(
        "--tlscert",
        "NATS_CERT",
        "FILE",
        "A client certificate, as PEM."
    );
    private static readonly Setting Key = new("--tlskey", "NATS_KEY", "FILE", "The certificate's private key, as PEM.");
    private static readonly Setting Timeout = new(
        "--timeout",
        "NATS_TIMEOUT",
        "TIME",
        "How long to wait for an answer; 10s by default."
    );
    private static readonly Option<bool> TlsFirst = new("--tlsfirst")
    {
        Description = "Start TLS before the server's greeting.",
        Recursive = true,
    };
    private static readonly Option<string> InboxPrefix = new("--inbox-prefix")
    {
        Description = "What the subjects of answers start with.",
        HelpName = "PREFIX",
        DefaultValueFactory = _ => NatsOpts.Default.InboxPrefix,
        Recursive = true,
    };

    public static void AddTo(Command command)
    {
        Server.Option.Aliases.Add("-s");
        Setting[] settings = [Server, User, Password, Token, Creds, NKey, Authority, Certificate, Key, Timeout];
        foreach (Setting setting in settings)
        {
            command.Add(setting.Option);
        }

        command.Add(TlsFirst);
        command.Add(InboxPrefix);
    }

    public static NatsOpts Read(ParseResult parsed)
    {
        string urls = Server.Read(parsed) ?? throw new ToolException($"Name the NATS server with {Server}.");
        ServerUrls servers = ServerUrls.Parse(urls);
        TimeSpan timeout = ReadTimeout(parsed);
        return new NatsOpts
        {
            Name = "keyway queue",
            Url = servers.WithoutCredentials,
            AuthOpts = Credentials.Read(parsed, servers),
            TlsOpts = ReadTls(parsed),
            InboxPrefix = parsed.GetRequiredValue(InboxPrefix),
            ConnectTimeout = timeout,
            RequestTimeout = timeout,
        };
    }

    public static TimeSpan ReadTimeout(ParseResult parsed)
    {
        Match duration = Duration().Match(Timeout.Read(parsed) ?? "10s");
        if (!duration.Success)
        {
            throw new ToolException($"{Timeout} takes a time such as 500ms, 30s or 2m.");
        }

        long count = long.Parse(duration.Groups["count"].Value, CultureInfo.InvariantCulture);
        return duration.Groups["unit"].Value switch
        {
            "ms" => TimeSpan.FromMilliseconds(count),
            "s" => TimeSpan.FromSeconds(count),
            _ => TimeSpan.FromMinutes(count),
        };
    }

    private static NatsTlsOpts ReadTls(ParseResult parsed)
    {
        string? certificate = Certificate.ReadPath(parsed);
        string? key = Key.ReadPath(parsed);
        if ((certificate is null) != (key is null))
        {
            throw new ToolException($"A client certificate needs both {Certificate} and {Key}.");
        }

        return new NatsTlsOpts
        {
            CaFile = Authority.ReadPath(parsed),
            CertFile = certificate,
            KeyFile = key,
            Mode = parsed.GetValue(TlsFirst) ? TlsMode.Implicit : TlsMode.Auto,
        };
    }

    [GeneratedRegex(@"\A(?<count>[1-9][0-9]{0,3})(?<unit>ms|s|m)\z")]
    private static partial Regex Duration();
}
