namespace Keyway.Tool.Import;

/// <summary>
/// A link's values do not fit its two operations. The link is then imported with no content of its own. The message
/// completes the sentence "The link's content is not bound, because ...".
/// </summary>
internal sealed class LinkMismatchException(string reason) : Exception(reason);
