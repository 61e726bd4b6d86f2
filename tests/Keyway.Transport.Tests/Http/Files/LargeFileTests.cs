using System.Diagnostics;
using System.Net.Sockets;
using System.Text;

namespace Keyway.Transport.Tests;

/// <summary>Calls to a server whose heap is limited to 256 MB.</summary>
public sealed class LargeFileTests : IAsyncLifetime
{
    private const long Gigabyte = 1024 * 1024 * 1024;

    private readonly Scratch _temporaryFiles = new();
    private RunningServer _server = null!;

    private Dispatcher<Locker> Client => _server.Client.CreateDispatcher<Locker>();

    public async ValueTask InitializeAsync()
    {
        ProcessStartInfo start = Command.Describe("dotnet", [Command.Built("Locker"), "--urls", "http://127.0.0.1:0"]);
        start.Environment["DOTNET_GCHeapHardLimit"] = "0x10000000";
        start.Environment["ASPNETCORE_TEMP"] = _temporaryFiles.Root;
        _server = await RunningServer.StartAsync(start);
        _server.Client.Timeout = TimeSpan.FromMinutes(5);
    }

    public ValueTask DisposeAsync()
    {
        _server.Dispose();
        _temporaryFiles.Dispose();
        return default;
    }

    [Fact]
    public async Task A_gigabyte_goes_up_as_a_body_and_in_a_form_and_comes_down()
    {
        await using var body = new PatternStream(Gigabyte);
        await using var part = new StreamedFile(new PatternStream(Gigabyte));

        Assert.Equal(Gigabyte, await Client.SendAsync(Locker.Store, body));
        Assert.Equal($"big {Gigabyte}", await Client.SendAsync(Locker.StoreLabelled, new(part, "big")));
        await using Stream download = await Client.SendAsync(Locker.Fetch, Gigabyte);
        Assert.Equal(Gigabyte, await PatternStream.CountMatchingAsync(download));
        await UntilAsync(() => TemporaryFileCount == 0);
    }

    [Fact]
    public async Task An_upload_that_is_cut_short_leaves_no_temporary_file()
    {
        const string Head =
            "POST /storeLabelled HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000\r\n"
            + "Content-Type: multipart/form-data; boundary=b\r\n\r\n"
            + "--b\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n";

        using (var sender = new TcpClient())
        {
            await sender.ConnectAsync("127.0.0.1", _server.Client.BaseAddress!.Port);
            await sender.GetStream().WriteAsync(Encoding.ASCII.GetBytes(Head + new string('x', 1_000_000)));
            await UntilAsync(() => TemporaryFileCount == 1);
        }

        await UntilAsync(() => TemporaryFileCount == 0);
    }

    [Fact]
    public async Task A_large_body_beside_a_route_value_needs_little_more_than_its_own_size()
    {
        string numbers = new StringBuilder().Insert(0, "1,", 14_000_000).ToString();
        using StringContent body = Site.Json($$"""{"unknown":[{{numbers}}1],"text":"kept"}""");

        using HttpResponseMessage response = await _server.Client.PutAsync("/notes/7", body);

        Assert.Equal("\"7 kept\"", await response.Content.ReadAsStringAsync());
    }

    private int TemporaryFileCount => Directory.GetFiles(_temporaryFiles.Root).Length;

    private static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Patience.Limit);
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }
}
