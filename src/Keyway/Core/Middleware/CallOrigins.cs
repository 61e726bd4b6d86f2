namespace Keyway;

/// <summary>Where calls come from. A middleware can be limited to one origin.</summary>
[Flags]
internal enum CallOrigins
{
    /// <summary>Code in this process made the content, and called the dispatcher.</summary>
    InProcess = 1,

    /// <summary>The call came from outside, so its content was read from bytes.</summary>
    Outside = 2,

    All = InProcess | Outside,
}
