using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;

namespace Keyway.Transport.Tests;

/// <summary>Actions that report who their caller is, in the form "ada Tenant=acme".</summary>
[Schema]
public sealed partial class Intercom;

[Path<Intercom>]
public sealed class IntercomActions(Witness witness)
{
    public string Who() => IntercomCallers.DescribeCurrent();

    public async Task<string> WhoLater()
    {
        await Task.Yield();
        return IntercomCallers.DescribeCurrent();
    }

    /// <summary>Gives its own caller, the caller that the peer sees in a callback, and its own caller again.</summary>
    public async Task<string[]> CallBack(CancellationToken cancellation)
    {
        string before = IntercomCallers.DescribeCurrent();
        Dispatcher<Intercom> peer = JsonRpcConnection.Current!.CreateDispatcher<Intercom>();
        string seenByPeer = await peer.SendAsync(Intercom.Who, cancellation);
        return [before, seenByPeer, IntercomCallers.DescribeCurrent()];
    }

    public async IAsyncEnumerable<string> Watch()
    {
        try
        {
            while (true)
            {
                await Task.Yield();
                yield return IntercomCallers.DescribeCurrent();
            }
        }
        finally
        {
            witness.Saw(IntercomCallers.DescribeCurrent());
        }
    }

    [Authorize(Roles = "admin")]
    public string Unlock() => IntercomCallers.DescribeCurrent();
}

[Path<Intercom>("bell")]
[Events]
public interface IIntercomEvents
{
    void Rang();
}

public sealed class IntercomListener(Witness witness) : IIntercomEvents
{
    public void Rang() => witness.Saw(IntercomCallers.DescribeCurrent());
}

/// <summary>Makes and describes the callers of the <see cref="Intercom"/>.</summary>
internal static class IntercomCallers
{
    public static string DescribeCurrent()
    {
        CallerInfo caller = CallerInfo.Current;
        IEnumerable<string> headers = caller.Headers.Select(header => $"{header.Key}={header.Value}");
        return string.Join(' ', [caller.User.Identity?.Name ?? "nobody", .. headers.Order(StringComparer.Ordinal)]);
    }

    public static ClaimsPrincipal User(string name, string role = "guest") =>
        new(new ClaimsIdentity([new Claim(ClaimTypes.Name, name), new Claim(ClaimTypes.Role, role)], "Test"));
}
