namespace Keyway;

/// <summary>
/// Says whether the unions that this thread reads may become an <see cref="UnknownCase"/>. They may not, unless the
/// reader of a reply says so. The serializer reads on one thread and without awaiting, so a scope covers one value.
/// </summary>
internal readonly ref struct UnknownCaseScope
{
    [ThreadStatic]
    private static bool t_isAllowed;

    private readonly bool _wasAllowed;

    private UnknownCaseScope(bool isAllowed)
    {
        _wasAllowed = t_isAllowed;
        t_isAllowed = isAllowed;
    }

    public static bool IsAllowed => t_isAllowed;

    public static UnknownCaseScope Allow() => new(isAllowed: true);

    public static UnknownCaseScope Forbid() => new(isAllowed: false);

    public void Dispose() => t_isAllowed = _wasAllowed;
}
