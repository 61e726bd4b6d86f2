using System.Runtime.CompilerServices;

namespace Keyway.Transport.Tests;

/// <summary>Actions that tell what they know of their caller.</summary>
[Schema]
public sealed partial class Kiosk;

public sealed record Voucher([InHeader("X-Version")] string? Version);

[Path<Kiosk>]
public sealed class Attendant(CallerInfo caller, Dispatcher<Kiosk> kiosk)
{
    public string? Header(string name) => caller.Headers.GetValueOrDefault(name);

    public string? UserName() => caller.User.Identity?.Name;

    public ValueTask<string?> AskColleague(string name) => kiosk.SendAsync(Kiosk.Header, name);

    public string? Stamp(Voucher voucher) => voucher.Version;

    public async IAsyncEnumerable<string?> HeaderTwice(
        string name,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        yield return caller.Headers.GetValueOrDefault(name);
        await Task.Delay(1, cancellation);
        yield return caller.Headers.GetValueOrDefault(name);
    }
}
