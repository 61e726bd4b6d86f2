using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Keyway.Generator.Subscribers;

/// <summary>The names of types and methods that one source file uses in a way that may register a subscriber.</summary>
internal sealed class NamesInFile
{
    // An edit replaces the tree of one file, so only that file is read again.
    private static readonly ConditionalWeakTable<SyntaxTree, NamesInFile> Known = new();

    private readonly HashSet<string> _used = [];
    private readonly HashSet<string> _askedFor = [];

    private NamesInFile(SyntaxTree file)
    {
        foreach (SimpleNameSyntax name in file.GetRoot().DescendantNodes(MayNameSubscriber).OfType<SimpleNameSyntax>())
        {
            Note(name);
        }
    }

    public static NamesInFile Of(SyntaxTree file) => Known.GetValue(file, static tree => new NamesInFile(tree));

    public bool Uses(string name) => _used.Contains(name);

    /// <summary>Whether the file has the type in <c>typeof</c>, or as a method's only type argument.</summary>
    public bool AsksForType(string name) => _askedFor.Contains(name);

    // A subscriber may be called like a namespace, such as Logging. Only a "using" with an alias can name a subscriber.
    private static bool MayNameSubscriber(SyntaxNode node) => node is not UsingDirectiveSyntax { Alias: null };

    private void Note(SimpleNameSyntax name)
    {
        string text = name.Identifier.ValueText;
        SyntaxNode? place = WithQualifier(name).Parent;
        GenericNameSyntax? method = CalledMethodOf(place as TypeArgumentListSyntax);
        bool isOnlyTypeArgument = method is { Arity: 1 };
        if (isOnlyTypeArgument || place is TypeOfExpressionSyntax)
        {
            _askedFor.Add(text);
        }

        // AddScoped<Mailer>() registers the class as itself, which gives it no event.
        if (isOnlyTypeArgument && method!.Identifier.ValueText is "AddScoped" or "AddSingleton" or "AddTransient")
        {
            return;
        }

        // A class often names itself, as in ILogger<Mailer>. That counts only as in AddScoped<IOrderEvents, Mailer>().
        if (!_used.Contains(text) && (method is { Arity: > 1 } || !IsInsideTypeNamed(text, name)))
        {
            _used.Add(text);
        }
    }

    /// <summary>For the last part of <c>Example.Mailer</c>, the whole of that name.</summary>
    private static NameSyntax WithQualifier(SimpleNameSyntax name) =>
        name.Parent switch
        {
            QualifiedNameSyntax qualified when qualified.Right == name => qualified,
            AliasQualifiedNameSyntax qualified when qualified.Name == name => qualified,
            _ => name,
        };

    /// <summary>The method whose call has these type arguments, or null if they are those of a type.</summary>
    private static GenericNameSyntax? CalledMethodOf(TypeArgumentListSyntax? typeArguments)
    {
        if (typeArguments?.Parent is not GenericNameSyntax generic)
        {
            return null;
        }

        SyntaxNode called = generic.Parent is MemberAccessExpressionSyntax or MemberBindingExpressionSyntax
            ? generic.Parent
            : generic;
        return called.Parent is InvocationExpressionSyntax ? generic : null;
    }

    private static bool IsInsideTypeNamed(string name, SyntaxNode node) =>
        node.Ancestors().OfType<TypeDeclarationSyntax>().Any(type => type.Identifier.ValueText == name);
}
