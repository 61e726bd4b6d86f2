using Keyway.Generator.Model;

namespace Keyway.Generator.Parsing;

/// <summary>
/// Hands out the C# names under one schema class, so that no two things get the same name. A name is a dotted path
/// from the schema class: <c>Orders</c> for a path's class, and <c>Orders.Create</c> for a key.
/// </summary>
internal sealed class SchemaMemberNames
{
    private readonly SchemaModel _schema;
    private readonly ParserFindings _findings;

    // For each name that is taken, what has it, in the words of an error message: "the schema class".
    private readonly Dictionary<string, string> _holders = [];

    public SchemaMemberNames(SchemaModel schema, ParserFindings findings)
    {
        _schema = schema;
        _findings = findings;
        foreach (string member in schema.MemberNames)
        {
            _holders[member] = $"a member of {schema.Name}";
        }

        // C# allows no member to be named like its class. Each name is used both in the schema class (Shop.Orders) and
        // in the class of the messages (ShopMessage.Orders), so the names of those two classes are taken.
        _holders[schema.Name] = "the schema class";
        _holders[schema.MessagesName] = "the class of the schema's messages";
    }

    /// <summary>Takes the name for a path's class, or reports on the path type that the name is taken.</summary>
    public bool TryClaimPath(string pathClassName, PathTypeModel pathType)
    {
        string claimant = $"path \"{pathType.Path}\"";
        if (!TryClaim(pathClassName, claimant, pathType, advice: "Rename one of the two"))
        {
            return false;
        }

        // C# allows no member to be named like its class, so a key such as Orders.Orders is marked as taken too.
        _holders[NameOfKey(pathClassName, keyName: pathClassName)] = $"its {claimant}";
        return true;
    }

    /// <summary>Takes the name for an action's key, or reports on the action that the name is taken.</summary>
    public bool TryClaimKey(string? pathClassName, ActionModel action, string displayName)
    {
        const string RenameMethod = "Rename the method; [Method(\"...\")] keeps its name on the wire";
        const string NameByType = "Put [Method(\"...\")] on the path type, to give its one action another name and key";

        bool comesFromBase = action.InheritedFrom is not null || action.IsOverride;
        string advice = comesFromBase ? NameByType : RenameMethod;
        return TryClaim(NameOfKey(pathClassName, action.KeyName), $"action {displayName}", action, advice);
    }

    public bool IsTaken(string? pathClassName, string keyName) =>
        _holders.ContainsKey(NameOfKey(pathClassName, keyName));

    private bool TryClaim(string name, string claimant, object model, string advice)
    {
        if (_holders.TryGetValue(name, out string? holder))
        {
            string fullName = $"{_schema.Name}.{name}";
            _findings.ReportOnModel(DiagnosticRules.NameTaken, model, $"The {claimant}", fullName, holder, advice);
            return false;
        }

        _holders[name] = $"the {claimant}";
        return true;
    }

    private static string NameOfKey(string? pathClassName, string keyName) =>
        pathClassName is null ? keyName : $"{pathClassName}.{keyName}";
}
