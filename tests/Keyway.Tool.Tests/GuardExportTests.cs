using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;
using static Keyway.Tool.Tests.Tools;

namespace Keyway.Tool.Tests;

/// <summary>The exports say of each guard what a server does with it.</summary>
public sealed class GuardExportTests
{
    private const string ForAdmins = """[{"bearer":["admin"]}]""";
    private const string ForEverybody = "[{}]";

    public static TheoryData<string> Formats => ["openapi", "typescript"];

    [Fact]
    public async Task OpenApi_has_the_security_of_a_guard_wherever_it_stands()
    {
        JsonNode document = JsonNode.Parse(await ExportAsync(OwnAssembly, nameof(Armoury), "openapi"))!;

        Dictionary<string, string> securityByPath = document["paths"]!
            .AsObject()
            .ToDictionary(path => path.Key, path => path.Value!["post"]!["security"]!.ToJsonString());

        Dictionary<string, string> expected = new()
        {
            ["/unguarded"] = ForEverybody,
            ["/openedByMethod"] = ForEverybody,
            ["/adminByContent"] = ForAdmins,
            ["/adminByBaseInterface"] = ForAdmins,
            ["/adminByInterfaceMethod"] = ForAdmins,
            ["/adminInAnonymousClass"] = ForAdmins,
        };
        Assert.Equal(expected, securityByPath);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task An_action_is_hidden_with_no_warning_wherever_InProcess_stands(string format)
    {
        Command export = await ExportArmouryAsync(format);

        Assert.Contains("unguarded", export.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", export.Output + export.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task An_action_with_a_misplaced_guard_is_left_out_with_a_warning(string format)
    {
        Command export = await ExportArmouryAsync(format);

        Assert.DoesNotContain("misplaced", export.Output, StringComparison.OrdinalIgnoreCase);
        Assert.Matches(@"misplacedOnMember is left out.*\[Quartermasters\] on Requisition\.Rounds", export.Error);
        Assert.Matches(@"misplacedOnNestedType is left out.*\[Authorize\] on Warrant", export.Error);
    }

    private static async Task<Command> ExportArmouryAsync(string format)
    {
        Command export = await KeywayAsync(OwnAssembly, "--schema", nameof(Armoury), "--format", format);
        return export.AssertSuccess();
    }
}

/// <summary>Each action is named for what its guard does, and for where that guard stands.</summary>
[Schema]
public sealed partial class Armoury;

[AttributeUsage(AttributeTargets.All)]
public sealed class QuartermastersAttribute : AuthorizeAttribute
{
    public QuartermastersAttribute() => Roles = "admin";
}

[Authorize(Roles = "admin")]
public sealed record Warrant(int Number);

[InProcess]
public sealed record HiddenNote(int Number);

[Path<Armoury>]
public static class ArmouryDoor
{
    public static void Unguarded() { }

    public static void AdminByContent(Warrant warrant) { }

    [AllowAnonymous]
    public static void OpenedByMethod(Warrant warrant) { }

    public static void HiddenByContent(HiddenNote note) { }
}

[AllowAnonymous]
[Path<Armoury>]
public static class ArmouryPorch
{
    [Authorize(Roles = "admin")]
    public static void AdminInAnonymousClass() { }
}

[Quartermasters]
public interface IQuartermasterArea;

[Path<Armoury>]
public interface IArmouryRack : IQuartermasterArea
{
    void AdminByBaseInterface();
}

[InProcess]
public interface IInnerArea;

[Path<Armoury>]
public interface IArmouryVault : IInnerArea
{
    void HiddenByBaseInterface();
}

public interface IArmouryDuties
{
    [Authorize(Roles = "admin")]
    void AdminByInterfaceMethod();

    [InProcess]
    void HiddenByInterfaceMethod();
}

[Path<Armoury>]
public sealed class Armourer : IArmouryDuties
{
    public void AdminByInterfaceMethod() { }

    public void HiddenByInterfaceMethod() { }
}

#pragma warning disable KW0404

public sealed record Requisition([property: Quartermasters] int Rounds);

public sealed record WarrantFolder(Warrant[] Warrants);

[Path<Armoury>]
public static class ArmouryHatch
{
    public static void MisplacedOnMember(Requisition requisition) { }

    public static void MisplacedOnNestedType(WarrantFolder folder) { }
}
