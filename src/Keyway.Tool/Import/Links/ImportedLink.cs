namespace Keyway.Tool.Import;

/// <summary>A link from one operation to an operation that can follow it. It becomes a [Next] attribute.</summary>
/// <param name="Name">The link's name in C#.</param>
/// <param name="Target">The operation that follows.</param>
/// <param name="Content">Where the target's content comes from, or null if the caller must give it.</param>
internal sealed record ImportedLink(string Name, Operation Target, LinkContent? Content);

/// <summary>Where a link gets the content for its target. It becomes the From argument of [Next].</summary>
internal abstract record LinkContent;

/// <summary>The target's content is a member of the result, reached by a path such as <c>Owner.Id</c>.</summary>
internal sealed record ContentFromMember(string Path) : LinkContent;

/// <summary>A static method in the interface makes the target's content.</summary>
/// <param name="Name">The method's name.</param>
/// <param name="Declaration">The method in C#.</param>
/// <param name="Usings">The namespaces that the method needs.</param>
internal sealed record ContentFromMethod(string Name, string Declaration, UsingList Usings) : LinkContent;
