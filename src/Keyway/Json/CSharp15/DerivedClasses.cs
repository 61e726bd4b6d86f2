using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Keyway;

/// <summary>Lists the classes that a value of a closed class can have.</summary>
internal static class DerivedClasses
{
    /// <summary>Gives the derived classes. A derived class that is closed too is replaced with its own.</summary>
    /// <exception cref="UnusableTypeException">The list cannot be known to be complete.</exception>
    public static List<Type> Of(Type closed)
    {
        List<Type> found = [];
        foreach (Type derived in DeclaredDirectlyUnder(closed).Select(type => Construct(type, closed)).OfType<Type>())
        {
            if (CompilerMarks.FindClosed(derived) is not null)
            {
                found.AddRange(Of(derived));
                continue;
            }

            if (derived.IsAbstract)
            {
                throw new UnusableTypeException(
                    closed,
                    $"{TypeNames.Of(derived)} is abstract but not closed, so its cases are unknown. "
                        + "Make it closed, or list all cases with [JsonDerivedType]."
                );
            }

            found.Add(derived);
        }

        return found;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Trimming turns the switch off.")]
    private static IEnumerable<Type> DeclaredDirectlyUnder(Type closed)
    {
        // The compiler lists the derived classes only if the user's copy of the attribute has this property.
        foreach (CustomAttributeNamedArgument argument in CompilerMarks.FindClosed(closed)!.NamedArguments)
        {
            if (
                argument is
                { MemberName: "DerivedTypes", TypedValue.Value: IEnumerable<CustomAttributeTypedArgument> types }
            )
            {
                return types.Select(type => (Type)type.Value!);
            }
        }

        if (!JsonReflection.IsAvailable)
        {
            throw new UnusableTypeException(
                closed,
                "Its derived classes are not recorded. Add the property \"public Type[] DerivedTypes { get; set; }\" to your IsClosedTypeAttribute."
            );
        }

        return closed.Assembly.GetTypes().Where(type => type.BaseType?.HasSameMetadataDefinitionAs(closed) == true);
    }

    /// <summary>
    /// Gives <c>Done&lt;int&gt;</c> for <c>Done&lt;T&gt;</c> under <c>Outcome&lt;int&gt;</c>. It gives null if no form of
    /// the class derives from this form of the closed class.
    /// </summary>
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = "The serializer context keeps the type.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "The serializer context keeps the type.")]
    private static Type? Construct(Type derived, Type closed)
    {
        var arguments = new Type?[derived.GetGenericArguments().Length];
        if (!Match(derived.BaseType!, closed, arguments))
        {
            return null;
        }

        try
        {
            return derived.IsGenericTypeDefinition ? derived.MakeGenericType(arguments!) : derived;
        }
        catch (ArgumentException)
        {
            // An argument breaks a constraint of the derived class.
            return null;
        }
        catch (NotSupportedException exception)
        {
            string reason =
                $"Its case {CaseNames.Of(derived)} was not compiled. List it in the schema's JsonSerializerContext.";
            throw new UnusableTypeException(closed, reason, exception);
        }
    }

    /// <summary>Whether a type fits a pattern that may hold type parameters. It notes the argument of each.</summary>
    private static bool Match(Type pattern, Type actual, Type?[] arguments)
    {
        if (pattern.IsGenericParameter)
        {
            arguments[pattern.GenericParameterPosition] ??= actual;
            return arguments[pattern.GenericParameterPosition] == actual;
        }

        if (pattern.IsArray && actual.IsArray)
        {
            return pattern.GetArrayRank() == actual.GetArrayRank()
                && Match(pattern.GetElementType()!, actual.GetElementType()!, arguments);
        }

        if (!pattern.IsGenericType || !actual.IsGenericType)
        {
            return pattern == actual;
        }

        return pattern.GetGenericTypeDefinition() == actual.GetGenericTypeDefinition()
            && pattern
                .GetGenericArguments()
                .Zip(actual.GenericTypeArguments)
                .All(pair => Match(pair.First, pair.Second, arguments));
    }
}
