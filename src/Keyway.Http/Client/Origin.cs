namespace Keyway.Http;

/// <summary>An origin is the scheme, the host and the port of an address. Secrets stay within one origin.</summary>
internal static class Origin
{
    public static bool IsSame(Uri first, Uri second) =>
        first.Scheme == second.Scheme && first.Port == second.Port && first.IdnHost == second.IdnHost;
}
