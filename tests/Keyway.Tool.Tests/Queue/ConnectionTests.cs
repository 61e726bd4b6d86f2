using System.Diagnostics;
using NATS.NKeys;
using static Keyway.Tool.Tests.Queue.QueueRig;

namespace Keyway.Tool.Tests.Queue;

public sealed class ConnectionTests : IDisposable
{
    // These servers have no streams, so this error shows that the command was let in and JetStream answered.
    private const string LetIn = "This account has no Keyway queue.";

    private readonly Scratch _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_password_comes_from_the_url_the_options_or_the_environment()
    {
        await using NatsServer server = await NatsServer.StartAsync(
            configuration: """authorization { user: ann, password: "p@ss,1" }"""
        );
        AssertError(LetIn, await KeywayAsync("list", "-s", WithLogin(server, "ann:p%40ss%2C1")));
        AssertError(LetIn, await KeywayAsync("list", "-s", server.Url, "--user", "ann", "--password", "p@ss,1"));

        ProcessStartInfo start = Describe("list");
        start.Environment["NATS_URL"] = server.Url;
        start.Environment["NATS_USER"] = "ann";
        start.Environment["NATS_PASSWORD"] = "p@ss,1";
        AssertError(LetIn, await Command.RunAsync(start));
    }

    [Fact]
    public async Task A_token_comes_from_the_url_or_the_options()
    {
        await using NatsServer server = await NatsServer.StartAsync(configuration: "authorization { token: sesame }");
        AssertError(LetIn, await KeywayAsync("list", "-s", WithLogin(server, "sesame")));
        AssertError(LetIn, await KeywayAsync("list", "-s", server.Url, "--token", "sesame"));
        AssertError(LetIn, await KeywayAsync("list", "-s", server.Url, "--user", "sesame"));
    }

    [Fact]
    public async Task A_refusal_and_a_stopped_server_are_named_without_the_credentials()
    {
        await using NatsServer server = await NatsServer.StartAsync(configuration: "authorization { token: sesame }");
        Command refused = await KeywayAsync("list", "-s", WithLogin(server, "ann:hunter2"));
        await server.KillAsync();
        Command unreached = await KeywayAsync("list", "-s", WithLogin(server, "hunter2"));

        AssertError("wants other credentials. It said: authorization violation", refused);
        AssertError($"Cannot connect to {server.Url}.", unreached);
        Assert.Contains("refused", unreached.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", refused.Error + unreached.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_nkey_file_needs_only_the_seed()
    {
        using KeyPair user = KeyPair.CreatePair(PrefixByte.User);
        string configuration = $$"""authorization { users: [{ nkey: {{user.GetPublicKey()}} }] }""";
        await using NatsServer server = await NatsServer.StartAsync(configuration: configuration);

        string whole = _folder.Write("whole.nk", user.GetSeed() + "\n");
        AssertError(LetIn, await KeywayAsync("list", "-s", server.Url, "--nkey", whole));
        string cut = _folder.Write("cut.nk", user.GetSeed()[..^5]);
        AssertError("is damaged", await KeywayAsync("list", "-s", server.Url, "--nkey", cut));
    }

    [Fact]
    public async Task A_creds_file_is_accepted()
    {
        (string configuration, string creds) = ServerSecrets.CreateOperator();
        await using NatsServer server = await NatsServer.StartAsync(configuration: configuration);

        AssertError(LetIn, await KeywayAsync("list", "-s", server.Url, "--creds", _folder.Write("ann.creds", creds)));
        AssertError("JWT", await KeywayAsync("list", "-s", server.Url, "--creds", _folder.Write("empty.creds", "")));
    }

    [Fact]
    public async Task Tls_takes_an_authority_and_a_client_certificate()
    {
        (string certificate, string key) = ServerSecrets.WriteCertificate(_folder);
        string configuration =
            $"tls {{ cert_file: '{certificate}', key_file: '{key}', "
            + $"ca_file: '{certificate}', verify: true, timeout: 60 }}";
        await using NatsServer server = await NatsServer.StartAsync(configuration: configuration);
        string[] list = ["list", "-s", server.Url, "--tlscert", certificate, "--tlskey", key];

        AssertError(LetIn, await KeywayAsync([.. list, "--tlsca", certificate]));
        AssertError("certificate", await KeywayAsync(list));
    }

    [Fact]
    public async Task A_missing_permission_is_named()
    {
        const string Configuration = """
            authorization { users: [{ user: ann, password: pw, permissions: { publish: { deny: "$JS.>" } } }] }
            """;
        await using NatsServer server = await NatsServer.StartAsync(configuration: Configuration);

        Command run = await KeywayAsync("list", "-s", WithLogin(server, "ann:pw"), "--timeout", "3s");

        AssertError("Permissions Violation for Publish to \"$JS.API.STREAM.NAMES\"", run);
    }

    [Fact]
    public async Task A_server_without_JetStream_is_named()
    {
        await using NatsServer server = await NatsServer.StartAsync(withJetStream: false);
        AssertError("The server has no JetStream", await KeywayAsync("backlog", "-s", server.Url));
    }

    [Fact]
    public async Task A_domain_is_asked_and_a_wrong_one_is_named()
    {
        await using var rig = new QueueRig(await NatsServer.StartAsync(configuration: "jetstream { domain: hub }"));
        await rig.CreateStreamAsync("mill.dead");
        await rig.BuryAsync("sacks.grind");

        AssertError("No JetStream answers in the domain leaf.", await rig.RunAsync("list", "--domain", "leaf"));
        Assert.Equal(["1 replayed"], (await rig.RunAsync("replay", "1", "--domain", "hub")).AssertSuccess().Lines);
    }

    private static string WithLogin(NatsServer server, string login) =>
        server.Url.Replace("://", $"://{login}@", StringComparison.Ordinal);
}
