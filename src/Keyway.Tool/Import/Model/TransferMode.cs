namespace Keyway.Tool.Import;

/// <summary>
/// The way in which a value is sent or received. One JSON Schema can give a different C# type for each mode: a
/// read-only property, for one, is required in a response but not in a request.
/// </summary>
/// <remarks>
/// The lock file stores these names, so they must not change. Where the types of two modes compete for a name, the mode
/// that stands first here wins.
/// </remarks>
internal enum TransferMode
{
    /// <summary>As JSON that the caller receives.</summary>
    Response,

    /// <summary>As JSON that the caller sends.</summary>
    Request,

    /// <summary>As text in a parameter or a form, which has no way to say null.</summary>
    Text,

    /// <summary>As a whole multipart form.</summary>
    Multipart,

    /// <summary>As one field of a multipart form, where bytes are files.</summary>
    Part,
}
