using System.Reflection;
using System.Text.Json;

namespace Keyway;

/// <summary>Why a <see cref="UnionCase"/> has its discriminator, which decides whether that is written.</summary>
internal enum DiscriminatorUse
{
    /// <summary>The user has declared it, with <see cref="DiscriminatorAttribute"/>. It is written.</summary>
    Declared,

    /// <summary>The case of a C# union looks like another case. It is written, and its shape has it.</summary>
    Needed,

    /// <summary>The case of a C# union can be told by its fields. A sender may still name it.</summary>
    OnlyRead,
}

/// <summary>One case of a union: a public constructor or a factory method that has one parameter.</summary>
internal sealed record UnionCase
{
    private readonly Func<object?, object?> _create;

    public UnionCase(MethodBase creator)
    {
        _create = creator is ConstructorInfo constructor
            ? ConstructorInvoker.Create(constructor).Invoke
            : InvokerOfFactory(creator);
        Type parameter = creator.GetParameters()[0].ParameterType;
        Type = parameter.IsByRef ? parameter.GetElementType()! : parameter;
        Discriminator = creator.GetCustomAttribute<DiscriminatorAttribute>();
        Tags = [.. creator.GetCustomAttributes<UnionTagAttribute>()];
        IsClosed = creator.IsDefined(typeof(ClosedCaseAttribute));
    }

    /// <summary>The type of the value that the union holds in this case.</summary>
    public Type Type { get; init; }

    /// <summary>Whether the union may hold null in this case. Only a C# union can.</summary>
    public bool TakesNull { get; init; }

    public DiscriminatorAttribute? Discriminator { get; init; }

    public DiscriminatorUse DiscriminatorUse { get; init; }

    public UnionTagAttribute[] Tags { get; }

    /// <summary>Whether the case allows no fields but its own.</summary>
    public bool IsClosed { get; }

    /// <summary>Of two cases that fit a value equally well, the one with the lower rank wins, or else the first.</summary>
    public int Rank { get; init; }

    /// <summary>Creates the union that holds a value of this case.</summary>
    public object CreateUnion(object? value) => _create(value)!;

    /// <summary>Whether the discriminator or a tag says that the JSON is this case.</summary>
    public bool IsToldBy(JsonElement json, JsonSerializerOptions options) =>
        Match(json) == TagMatch.Fits || CaseTags.Match(this, json, options) == TagMatch.Fits;

    /// <summary>What the discriminator says: the field that tells the cases apart, as in <c>"kind": "card"</c>.</summary>
    public TagMatch Match(JsonElement json)
    {
        if (Discriminator is null || json.ValueKind != JsonValueKind.Object)
        {
            return TagMatch.Undecided;
        }

        if (!json.TryGetProperty(Discriminator.Field, out JsonElement value) || value.ValueKind == JsonValueKind.Null)
        {
            return TagMatch.Undecided;
        }

        // The attribute lists strings, so a number or a boolean is compared by its JSON text, such as "1" or "true".
        string? text = value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText();
        string? plainText = WholeNumbers.Respell(value, typeof(long)) ?? text;
        bool isListed = Discriminator.Values.Contains(text) || Discriminator.Values.Contains(plainText);
        return isListed ? TagMatch.Fits : TagMatch.RulesOut;
    }

    /// <summary>Describes the case for an error, as in "Card, whose kind is credit or debit".</summary>
    public override string ToString()
    {
        if (Discriminator is null || DiscriminatorUse != DiscriminatorUse.Declared)
        {
            return TypeNames.Of(Type);
        }

        string values = string.Join(" or ", Discriminator.Values);
        return $"{TypeNames.Of(Type)}, whose {Discriminator.Field} is {values}";
    }

    private static Func<object?, object?> InvokerOfFactory(MethodBase factory)
    {
        var invoker = MethodInvoker.Create(factory);
        return value => invoker.Invoke(obj: null, value);
    }
}
