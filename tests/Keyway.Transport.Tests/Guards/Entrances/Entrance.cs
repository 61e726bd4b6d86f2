using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

/// <summary>
/// One way in to a served schema, with a client that sends raw names and JSON. To put another way in under the guards'
/// tests, derive from this class and add a line to <see cref="Entrances"/>.
/// </summary>
internal abstract class Entrance : IAsyncDisposable
{
    /// <summary>Tells which handlers ran.</summary>
    public Visits Visits { get; } = new();

    /// <summary>Whether the server applies policies. If it does not, it must refuse every guarded action.</summary>
    public virtual bool AppliesPolicies => true;

    /// <summary>Starts to serve a schema.</summary>
    public abstract Task OpenAsync<TSchema>(ServerSetUp setUp)
        where TSchema : ISchema<TSchema>;

    /// <summary>Sends a call, and waits until the server is done with it.</summary>
    public async Task<Attempt> TryAsync(RawCall call, Visitor visitor)
    {
        Visits.Clear();
        string reply = await SendAsync(call, visitor).Soon();
        return new Attempt(Visits.Notes, reply);
    }

    public abstract ValueTask DisposeAsync();

    /// <summary>Gives whatever the server said, once the call has run or has certainly been turned away.</summary>
    protected abstract Task<string> SendAsync(RawCall call, Visitor visitor);
}

/// <summary>What came of one call.</summary>
/// <param name="Notes">What each handler that ran has noted.</param>
/// <param name="Reply">What the server said, in the transport's own form.</param>
internal sealed record Attempt(string[] Notes, string Reply)
{
    public bool HandlerRan => Notes.Length > 0;
}

/// <summary>What an application sets up, whichever way in it offers.</summary>
/// <param name="AddServices">Registers the handlers and the policies.</param>
internal sealed record ServerSetUp(Action<IServiceCollection> AddServices)
{
    /// <summary>Adds conventions to the schema's mapping, on HTTP.</summary>
    public Action<IEndpointConventionBuilder>? AddConventions { get; init; }

    /// <summary>Maps other schemas, on HTTP.</summary>
    public Action<WebApplication>? MapOthers { get; init; }
}
