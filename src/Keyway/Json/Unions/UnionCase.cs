using System.Reflection;
using System.Text.Json;

namespace Keyway;

/// <summary>
/// What the discriminator of a JSON object says about one <see cref="UnionCase"/>. The discriminator is the field that
/// tells the cases apart, such as <c>"kind": "credit"</c>.
/// </summary>
internal enum DiscriminatorMatch
{
    /// <summary>The case has no discriminator, or the JSON lacks the field.</summary>
    Undecided,
    NamesThisCase,
    NamesAnotherCase,
}

/// <summary>One case of a <see cref="Union"/>, which is a public constructor that has one parameter.</summary>
internal sealed class UnionCase(ConstructorInfo constructor)
{
    private readonly ConstructorInvoker _invoker = ConstructorInvoker.Create(constructor);

    /// <summary>The type of the value that the union holds in this case.</summary>
    public Type Type { get; } = constructor.GetParameters()[0].ParameterType;

    public DiscriminatorAttribute? Discriminator { get; } = constructor.GetCustomAttribute<DiscriminatorAttribute>();

    /// <summary>Creates the union that holds a value of this case.</summary>
    public object CreateUnion(object value) => _invoker.Invoke(value);

    public DiscriminatorMatch Match(JsonElement json)
    {
        if (Discriminator is null || json.ValueKind != JsonValueKind.Object)
        {
            return DiscriminatorMatch.Undecided;
        }

        if (!json.TryGetProperty(Discriminator.Field, out JsonElement value))
        {
            return DiscriminatorMatch.Undecided;
        }

        // The attribute lists strings, so a number or a boolean is compared by its JSON text, such as "1" or "true".
        string? text = value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText();
        bool isListed =
            Discriminator.Values.Contains(text)
            || Discriminator.Values.Contains(WholeNumbers.Respell(value, typeof(long)) ?? text);
        return isListed ? DiscriminatorMatch.NamesThisCase : DiscriminatorMatch.NamesAnotherCase;
    }

    /// <summary>Describes the case for an error, as in "Card, whose kind is credit or debit".</summary>
    public override string ToString()
    {
        if (Discriminator is null)
        {
            return TypeNames.Of(Type);
        }

        string values = string.Join(" or ", Discriminator.Values);
        return $"{TypeNames.Of(Type)}, whose {Discriminator.Field} is {values}";
    }
}
