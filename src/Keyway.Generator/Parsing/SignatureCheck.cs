using System.Collections.Immutable;
using Keyway.Generator.Symbols;
using Microsoft.CodeAnalysis;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Says why a method's signature cannot be that of an action. Each reason completes the sentence "Orders.Create cannot
/// be an action: ...". A check returns null if it finds nothing wrong.
/// </summary>
internal static class SignatureCheck
{
    /// <summary>Whether every type in the signature resolves, and no check finds a fault.</summary>
    public static bool IsValid(ActionSignature signature) => !signature.IsUnresolved && FindFault(signature) is null;

    /// <summary>The first reason that the method cannot be an action, or null if it can be one.</summary>
    public static string? FindFault(ActionSignature signature)
    {
        return CheckMethod(signature.Method)
            ?? CheckParameters(signature.Method.Parameters)
            ?? CheckStream(signature)
            ?? signature.ContentAndResult.Select(CheckCarriedType).FirstOrDefault(fault => fault is not null)
            ?? (signature.HasParameterList ? ParameterListCheck.FindFault(signature.ContentParameters) : null);
    }

    private static string? CheckMethod(IMethodSymbol method)
    {
        if (method.IsGenericMethod)
        {
            return "it is generic, but an action has one content type and one result type.";
        }

        if (method.IsAsync && method.ReturnsVoid)
        {
            return "it is async void, so no caller could wait for it or see it fail. Return Task.";
        }

        if (method.RefKind != RefKind.None)
        {
            return "it returns by reference.";
        }

        return method.IsVararg ? "it takes __arglist." : null;
    }

    private static string? CheckParameters(ImmutableArray<IParameterSymbol> parameters)
    {
        IParameterSymbol? byReference = parameters.FirstOrDefault(parameter => parameter.RefKind != RefKind.None);
        if (byReference is not null)
        {
            return $"it takes {byReference.Name} by reference.";
        }

        int tokenCount = parameters.Count(ActionSignature.IsCancellationToken);
        if (tokenCount > 1)
        {
            return "it takes more than one CancellationToken.";
        }

        return null;
    }

    private static string? CheckStream(ActionSignature signature)
    {
        if (signature.StreamItem is not { } item)
        {
            return null;
        }

        if (signature.Result!.IsNullable())
        {
            return "a stream cannot be null. Return an empty one.";
        }

        return item.IsRefLikeType ? RefStructFault(item) : null;
    }

    /// <summary>Checks the type of a parameter or of the result.</summary>
    private static string? CheckCarriedType(ITypeSymbol type)
    {
        if (type.IsRefLikeType)
        {
            return RefStructFault(type);
        }

        List<ITypeSymbol> mentionedTypes = [.. type.MentionedTypes()];
        if (mentionedTypes.Exists(mentioned => mentioned.TypeKind is TypeKind.Pointer or TypeKind.FunctionPointer))
        {
            return $"{type.ShortName()} is a pointer, which a message cannot hold.";
        }

        if (mentionedTypes.Exists(mentioned => mentioned.TypeKind == TypeKind.Dynamic))
        {
            return "dynamic is not checked by the compiler. Use object or JsonElement.";
        }

        // A parameter of type CancellationToken is never taken for the content. So a token gets here only as a
        // "CancellationToken?" parameter, or as the result.
        if (type.WithoutNull().Is(MetadataNames.CancellationToken))
        {
            return "a CancellationToken cannot be nullable or be the result.";
        }

        if (type.Is(MetadataNames.None))
        {
            return "None stands for no content or result. Leave the parameter out, or return nothing.";
        }

        if (mentionedTypes.Find(GeneratedFiles.IsGenerated) is { } generated)
        {
            return $"{generated.ShortName()} is itself generated. Use Message<TSchema> or Message<TSchema, TResult>.";
        }

        // Generated code must be able to name the type, so it cannot be private, for example.
        return type.WhyUnnameable();
    }

    private static string RefStructFault(ITypeSymbol type) =>
        $"{type.ShortName()} is a ref struct, which a message cannot hold.";
}
