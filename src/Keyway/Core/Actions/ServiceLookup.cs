using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway;

/// <summary>Gets handlers and middleware from a container.</summary>
[DebuggerNonUserCode]
[StackTraceHidden]
internal static class ServiceLookup
{
    /// <summary>
    /// Gets a service that must be registered. The plain lookup comes first because it is faster. The second lookup
    /// runs only to throw the container's own error.
    /// </summary>
    public static object Require(this IServiceProvider services, Type type) =>
        services.GetService(type) ?? services.GetRequiredService(type);
}
