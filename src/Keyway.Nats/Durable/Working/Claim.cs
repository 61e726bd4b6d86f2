using NATS.Client.JetStream;

namespace Keyway.Nats;

/// <summary>
/// A worker's hold on a delivered message. Until the claim is settled, it keeps telling the server that the message is in
/// progress. Otherwise the server would deliver the message again, perhaps to another worker. All that the claim sends
/// passes the <see cref="AckCheck"/>.
/// </summary>
internal sealed class Claim : IDisposable
{
    private static readonly TimeSpan ShortestInterval = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestInterval = TimeSpan.FromHours(1);

    private readonly DurableDelivery _delivery;
    private readonly AckCheck _check;
    private readonly ITimer _renewal;
    private volatile bool _hasEnded;
    private int _renewalsUnderWay;

    public Claim(DurableDelivery delivery, AckCheck check)
    {
        _delivery = delivery;
        _check = check;

        // Renewing at a third of the timeout keeps the claim even if one renewal is lost.
        long ticks = Math.Clamp(
            delivery.Consumer.ClaimTimeout.Ticks / 3,
            ShortestInterval.Ticks,
            LongestInterval.Ticks
        );
        var interval = TimeSpan.FromTicks(ticks);
        _renewal = TimeProvider.System.CreateTimer(
            static claim => _ = ((Claim)claim!).RenewAsync(),
            this,
            interval,
            interval
        );
    }

    /// <summary>Tells the server that the message is done with.</summary>
    public async ValueTask AcknowledgeAsync()
    {
        if (await EndAsync().ConfigureAwait(false))
        {
            await _delivery.Message.AckAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Asks the server to deliver the message again after a delay.</summary>
    public async ValueTask GiveBackAsync(TimeSpan delay)
    {
        if (await EndAsync().ConfigureAwait(false))
        {
            await _delivery.Message.NakAsync(new AckOpts { NakDelay = delay }).ConfigureAwait(false);
        }
    }

    public void Dispose()
    {
        _hasEnded = true;
        _renewal.Dispose();
    }

    /// <summary>Stops the renewals. Gives false if the message is gone, so that there is nothing to settle.</summary>
    private ValueTask<bool> EndAsync()
    {
        Dispose();
        return _check.IsStillStoredAsync(_delivery);
    }

    private async Task RenewAsync()
    {
        // While the server is away, renewals must not pile up.
        if (Interlocked.Increment(ref _renewalsUnderWay) == 1)
        {
            await ReportProgressAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Interlocked.Decrement(ref _renewalsUnderWay);
    }

    private async Task ReportProgressAsync()
    {
        // A report that came after a retry was asked for would replace the retry's delay.
        if (await _check.IsStillStoredAsync(_delivery).ConfigureAwait(false) && !_hasEnded)
        {
            await _delivery.Message.AckProgressAsync().ConfigureAwait(false);
        }
    }
}
