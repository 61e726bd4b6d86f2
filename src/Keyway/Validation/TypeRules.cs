using System.ComponentModel.DataAnnotations;

namespace Keyway;

/// <summary>
/// What validation checks of a value of one type. <see cref="RuleBook"/> reads these rules, and
/// <see cref="ValidationWalk"/> applies them.
/// </summary>
/// <param name="Attributes">The validation attributes on the type itself.</param>
/// <param name="Members">The members that have something to check.</param>
/// <param name="JsonNames">The name in JSON of every member, by its name in C#.</param>
/// <param name="ItemType">For a collection, the type of its items. For a dictionary, the type of its values.</param>
/// <param name="KeyType">For a dictionary, the type of its keys.</param>
/// <param name="Union">For a C# union, its cases and the way to its value.</param>
internal sealed record TypeRules(
    ValidationAttribute[] Attributes,
    MemberRules[] Members,
    Dictionary<string, string> JsonNames,
    Type? ItemType,
    Type? KeyType,
    UnionMembers? Union
);
