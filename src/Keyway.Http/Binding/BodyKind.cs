namespace Keyway.Http;

/// <summary>The ways in which a value can be the body of a request or a response.</summary>
internal enum BodyKind
{
    /// <summary>The body is the value's JSON.</summary>
    Json,

    /// <summary>The value is an object, and the body is its fields as in a query: <c>a=1&amp;b=2</c>.</summary>
    Form,

    /// <summary>The value is an object, and its fields are the parts of a multipart form.</summary>
    Multipart,

    /// <summary>The value is a string, and the body is that text.</summary>
    Text,

    /// <summary>The value is a <see cref="FileData"/>, and the body is that file's bytes.</summary>
    File,

    /// <summary>The value is a <see cref="Stream"/> or a <see cref="Keyway.StreamedFile"/>, and the body is its bytes.</summary>
    StreamedFile,
}
