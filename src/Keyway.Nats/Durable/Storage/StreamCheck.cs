using NATS.Client.Core;

namespace Keyway.Nats;

/// <summary>
/// Runs a <see cref="StreamKeeper"/> before messages are stored, but not before each message. An operator can change a
/// stream at any time, so a check holds only for a short while. Senders that come during a check share that check.
/// </summary>
internal sealed class StreamCheck(StreamKeeper keeper)
{
    private static readonly TimeSpan TrustAfterSuccess = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TrustAfterSilence = TimeSpan.FromSeconds(10);

    // The server logs each denial, so a user who may only publish seldom asks again.
    private static readonly TimeSpan TrustAfterDenial = TimeSpan.FromMinutes(5);

    private readonly Lock _lock = new();
    private Task _latest = Task.CompletedTask;
    private bool _hasPassed;

    // A value of Environment.TickCount64.
    private long _trustedUntil;

    /// <summary>Returns at once if the last check still holds. Otherwise it checks, and throws as the keeper does.</summary>
    public Task EnsureAsync(CancellationToken token)
    {
        if (Environment.TickCount64 < Volatile.Read(ref _trustedUntil))
        {
            return Task.CompletedTask;
        }

        lock (_lock)
        {
            if (_latest.IsCompleted)
            {
                _latest = CheckAsync();
            }

            return _latest.WaitAsync(token);
        }
    }

    /// <summary>Makes the next sender check again, because the stream seems to be gone.</summary>
    public void Forget() => Volatile.Write(ref _trustedUntil, 0);

    private async Task CheckAsync()
    {
        TimeSpan trust = await RunKeeperAsync().ConfigureAwait(false);
        Volatile.Write(ref _trustedUntil, Environment.TickCount64 + (long)trust.TotalMilliseconds);
    }

    private async Task<TimeSpan> RunKeeperAsync()
    {
        try
        {
            await keeper.PrepareAsync(CancellationToken.None).ConfigureAwait(false);
            _hasPassed = true;
            return TrustAfterSuccess;
        }
        catch (PublishDeniedException)
        {
            // The workers check the stream in this user's place.
            return TrustAfterDenial;
        }
        catch (NatsNoRespondersException)
        {
            // No JetStream API can be reached from here, though the stream may be, as from another account.
            return TrustAfterSuccess;
        }
        catch (NatsException exception) when (_hasPassed && JetStreamErrors.IsUnanswered(exception))
        {
            // The API can be silent during an election, while the stream still stores messages.
            return TrustAfterSilence;
        }
        catch (InvalidOperationException)
        {
            _hasPassed = false;
            throw;
        }
    }
}
