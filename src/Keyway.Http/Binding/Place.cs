namespace Keyway.Http;

/// <summary>
/// The part of a request that carries a <see cref="BoundValue"/>. The exports spell the names of these members, so
/// renaming a member changes their output.
/// </summary>
internal enum Place
{
    Route,
    Query,
    Header,
    Cookie,

    /// <summary>The value is the whole body, or one field of a form.</summary>
    Body,
}
