namespace Keyway.Testing;

/// <summary>Which nats-server a test runs on. JetStream has changed much, so queue tests run on both.</summary>
public enum NatsRelease
{
    /// <summary>The one on the path. On Debian 12 that is 2.9, the oldest that Keyway supports.</summary>
    Installed,

    /// <summary>A current one, which <see cref="Needs.CurrentNatsServer"/> finds.</summary>
    Current,
}
