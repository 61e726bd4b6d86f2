using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;

namespace Keyway.Transport.Tests.Guards;

// Each action of the path "misplaced" has a guard where none can be enforced, and is named for that place.
#pragma warning disable KW0402, KW0404

public sealed record ParcelWithAdminMember([property: Admins] int Discount = 0);

public sealed class ParcelWithAdminSetter
{
    public int Discount
    {
        get;
        [Authorize(Roles = "admin")]
        set;
    }
}

[JsonDerivedType(typeof(AdminShipment), "admin")]
public record Shipment;

[Authorize(Roles = "admin")]
public sealed record AdminShipment : Shipment;

[JsonDerivedType(typeof(LocalDelivery), "local")]
public record Delivery;

[InProcess]
public sealed record LocalDelivery : Delivery;

public sealed record AdminCrate(AdminParcel[]? Parcels = null);

public sealed record LocalCrate(LocalParcel[]? Parcels = null);

[Path<Castle>("misplaced")]
public sealed class WrongInsideValues(Visits visits)
{
    public void AdminOnMember(ParcelWithAdminMember content) => visits.Add();

    public void AdminOnSetter(ParcelWithAdminSetter content) => visits.Add();

    public void AdminOnNestedType(AdminCrate content) => visits.Add();

    public void LocalOnNestedType(LocalCrate content) => visits.Add();

    public void AdminOnDerivedType(Shipment content) => visits.Add();

    public void LocalOnDerivedType(Delivery content) => visits.Add();

    [Failure<AdminParcel>("stuck")]
    public void AdminOnFailureDetails() => visits.Add();

    public ParcelWithAdminMember AdminOnResultMember()
    {
        visits.Add();
        return new ParcelWithAdminMember();
    }
}

[Path<Castle>("misplaced")]
public interface IWrongAdminClass
{
    void AdminOnImplementingClass();
}

[Authorize(Roles = "admin")]
public sealed class WrongAdminClass(Visits visits) : IWrongAdminClass
{
    public void AdminOnImplementingClass() => visits.Add();
}

[Path<Castle>("misplaced")]
public interface IWrongLocalClass
{
    void LocalOnImplementingClass();
}

[InProcess]
public sealed class WrongLocalClass(Visits visits) : IWrongLocalClass
{
    public void LocalOnImplementingClass() => visits.Add();
}

[Path<Castle>("misplaced")]
public interface IWrongMethods
{
    void AdminOnImplementingMethod();

    void LocalOnImplementingMethod();

    void AdminOnExplicitImplementation();

    void AdminOnOtherInterfacesMethod();

    void UnguardedNeighbour();
}

public interface IOtherContract
{
    [Authorize(Roles = "admin")]
    void AdminOnOtherInterfacesMethod();
}

public sealed class WrongMethods(Visits visits) : IWrongMethods, IOtherContract
{
    [Authorize(Roles = "admin")]
    public void AdminOnImplementingMethod() => visits.Add();

    [InProcess]
    public void LocalOnImplementingMethod() => visits.Add();

    [Authorize(Roles = "admin")]
    void IWrongMethods.AdminOnExplicitImplementation() => visits.Add();

    public void AdminOnOtherInterfacesMethod() => visits.Add();

    public void UnguardedNeighbour() => visits.Add();
}

[Path<Castle>("misplaced")]
public interface IWrongMarker
{
    void AdminOnImplementationsMarker();
}

public sealed class WrongMarker(Visits visits) : IWrongMarker, IAdminMarker
{
    public void AdminOnImplementationsMarker() => visits.Add();
}

[Path<Castle>("misplaced")]
public interface IWrongEnclosure
{
    void AdminAroundImplementation();
}

[Authorize(Roles = "admin")]
public static class WrongEnclosure
{
    public sealed class Enclosed(Visits visits) : IWrongEnclosure
    {
        public void AdminAroundImplementation() => visits.Add();
    }
}

/// <summary>A factory makes its handler, so the container's registration does not tell the handler's class.</summary>
[Path<Castle>("misplaced")]
public interface IWrongFromFactory
{
    void AdminOnFactorysProduct();

    void LocalOnFactorysProduct();
}

public sealed class WrongFromFactory(Visits visits) : IWrongFromFactory
{
    [Authorize(Roles = "admin")]
    public void AdminOnFactorysProduct() => visits.Add();

    [InProcess]
    public void LocalOnFactorysProduct() => visits.Add();
}

/// <summary>The container has <see cref="WrongSubclass"/> in place of this class.</summary>
[Path<Castle>("misplaced")]
public class ReplacedBySubclass
{
    public virtual void AdminOnSubclassMethod() { }
}

public sealed class WrongSubclass(Visits visits) : ReplacedBySubclass
{
    [Authorize(Roles = "admin")]
    public override void AdminOnSubclassMethod() => visits.Add();
}

[Path<Castle>("misplaced")]
[Events]
public interface IWrongAdminEvents
{
    void AdminOnSubscriber();
}

[Authorize(Roles = "admin")]
public sealed class WrongAdminSubscriber(Visits visits) : IWrongAdminEvents
{
    public void AdminOnSubscriber() => visits.Add();
}

[Path<Castle>("misplaced")]
[Events]
public interface IWrongLocalEvents
{
    void LocalOnSubscriber();
}

[InProcess]
public sealed class WrongLocalSubscriber(Visits visits) : IWrongLocalEvents
{
    public void LocalOnSubscriber() => visits.Add();
}

/// <summary>Lambdas handle these actions in place of the methods.</summary>
[Path<Castle>("misplaced")]
public static class WrongLambdas
{
    public static void AdminOnLambda() { }

    public static void LocalOnLambda() { }

    [NotAnAction]
    public static void Replace(DispatcherBuilder<Castle> castle)
    {
        castle.Handle(Castle.Misplaced.AdminOnLambda, [Authorize(Roles = "admin")] (_, scope, _) => Visit(scope));
        castle.Handle(Castle.Misplaced.LocalOnLambda, [InProcess] (_, scope, _) => Visit(scope));
    }

    private static ValueTask Visit(IServiceProvider scope)
    {
        scope.GetRequiredService<Visits>().Add();
        return default;
    }
}
